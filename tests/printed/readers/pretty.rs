//! Rewrites two-dimensional text as plain text.
//!
//! A rectangle is read column by column. A fraction bar or a root's bar marks off smaller
//! rectangles, which are read in the same way. All else but exponents must share one baseline.

use std::ops::Range;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const FUNCTIONS: [&str; 7] = ["sin", "cos", "tan", "cot", "sec", "csc", "sign"];
const WHERE: &str = "where ";

/// The formula, and then `name = value` for each "where" line.
pub fn as_plain_lines(text: &str) -> Result<Vec<String>, String> {
    let lines: Vec<_> = text.lines().collect();
    let grid: Vec<Vec<_>> = lines.iter().map(|line| line.chars().collect()).collect();
    let width = grid.iter().map(Vec::len).max().unwrap_or(0);
    let read = |rows, left| Rectangle::new(&grid, rows, left..width).read();
    let indent = " ".repeat(WHERE.len());
    let (mut plain, mut bottom) = (Vec::new(), lines.len());
    while let Some(mut top) = (0..bottom).rfind(|&row| lines[row].starts_with(WHERE)) {
        // A tall definition rises above the word "where".
        while top > 0 && lines[top - 1].starts_with(&indent) {
            top -= 1;
        }
        plain.insert(0, read(top..bottom, WHERE.len())?.0);
        bottom = top;
    }
    plain.insert(0, read(0..bottom, 0)?.0);
    Ok(plain)
}

/// A part of the page, and what has been read of it.
struct Rectangle<'a> {
    grid: &'a [Vec<char>],
    rows: Range<usize>,
    /// Those not yet read.
    columns: Range<usize>,
    plain: String,
    baseline: Option<usize>,
    /// For each open bracket: its glyph, and the plain text that closes it.
    brackets: Vec<(char, String)>,
}

fn superscript_digit(glyph: char) -> Option<usize> {
    SUPERSCRIPTS.chars().position(|digit| digit == glyph)
}

impl<'a> Rectangle<'a> {
    fn new(grid: &'a [Vec<char>], rows: Range<usize>, columns: Range<usize>) -> Self {
        Self {
            grid,
            rows,
            columns,
            plain: String::new(),
            baseline: None,
            brackets: Vec::new(),
        }
    }

    /// The plain text and the row of the baseline.
    fn read(mut self) -> Result<(String, usize), String> {
        let mut after_gap = true;
        while !self.columns.is_empty() {
            let glyphs = self.glyphs(self.columns.start);
            if glyphs.is_empty() {
                self.columns.start += 1;
            } else {
                self.item(&glyphs, !after_gap && self.ends_with_operand())?;
            }
            after_gap = glyphs.is_empty();
        }
        match self.baseline {
            Some(baseline) if self.brackets.is_empty() => Ok((self.plain, baseline)),
            _ => Err(format!("`{}` is incomplete", self.plain)),
        }
    }

    fn glyph(&self, row: usize, column: usize) -> char {
        let inside = self.rows.contains(&row) && column < self.columns.end;
        let glyph = inside.then(|| self.grid[row].get(column)).flatten();
        glyph.copied().unwrap_or(' ')
    }

    /// What a column holds, from the top, with the rows.
    fn glyphs(&self, column: usize) -> Vec<(usize, char)> {
        let all = self.rows.clone().map(|row| (row, self.glyph(row, column)));
        all.filter(|&(_, glyph)| glyph != ' ').collect()
    }

    /// How many of the next glyphs of a row are of one kind.
    fn run_length(&self, row: usize, belongs: impl Fn(char) -> bool) -> usize {
        let glyphs = self.columns.clone().map(|column| self.glyph(row, column));
        glyphs.take_while(|&glyph| belongs(glyph)).count()
    }

    /// Takes the next glyphs of a row that are of one kind and alone in their columns.
    fn take(&mut self, row: usize, belongs: impl Fn(char) -> bool) -> String {
        let alone = |column| match self.glyphs(column)[..] {
            [(own_row, glyph)] if own_row == row && belongs(glyph) => Some(glyph),
            _ => None,
        };
        let taken: String = self.columns.clone().map_while(alone).collect();
        self.columns.start += taken.chars().count();
        taken
    }

    /// Takes raised digits, as ordinary ones.
    fn take_superscript(&mut self, row: usize) -> String {
        let raised = self.take(row, |glyph| superscript_digit(glyph).is_some());
        let digits = raised.chars().filter_map(superscript_digit);
        digits.map(|digit| digit.to_string()).collect()
    }

    /// Reads the next `width` columns of some rows on their own.
    fn part(&self, rows: Range<usize>, width: usize) -> Result<(String, usize), String> {
        let left = self.columns.start;
        Self::new(self.grid, rows, left..left + width).read()
    }

    fn stand_on(&mut self, row: usize) -> Result<(), String> {
        if *self.baseline.get_or_insert(row) != row {
            return Err(format!("what follows `{}` is off the line", self.plain));
        }
        Ok(())
    }

    fn ends_with_operand(&self) -> bool {
        (self.plain).ends_with(|last: char| last.is_ascii_alphanumeric() || last == ')')
    }

    /// Operands side by side are multiplied.
    fn push_operand(&mut self, text: &str) {
        if self.ends_with_operand() {
            self.plain.push('*');
        }
        self.plain += text;
    }

    /// Reads what starts in the next column. It `touches` if no gap parts it from an operand.
    fn item(&mut self, glyphs: &[(usize, char)], touches: bool) -> Result<(), String> {
        let bar_length = |row| (self.run_length(row, |glyph| glyph == '─'), row);
        let longest_bar = glyphs.iter().map(|&(row, _)| bar_length(row)).max();
        if let Some((width @ 1.., row)) = longest_bar {
            return self.fraction(row, width);
        }
        let (row, glyph) = glyphs[glyphs.len() - 1];
        let is_superscript = superscript_digit(glyph).is_some();
        match glyph {
            '(' | '⎝' => self.open('(', "(", ")".into()),
            ')' | '⎠' => self.close('(')?,
            '|' if touches => self.close('|')?,
            '|' => self.open('|', "abs(", ")".into()),
            '√' => self.root(row, "2")?,
            _ if glyphs.len() > 1 => return Err(format!("cannot read the column {glyphs:?}")),
            _ if is_superscript => match self.take_superscript(row) {
                exponent if touches => self.plain += &format!("^{exponent}"),
                index => self.root(row, &index)?,
            },
            '0'..='9' if touches && self.baseline.is_some_and(|baseline| row < baseline) => {
                let exponent = self.take(row, |glyph| glyph.is_ascii_digit() || glyph == '/');
                self.plain += &format!("^({exponent})");
            }
            '+' | '−' | '·' | '=' => {
                self.stand_on(row)?;
                self.plain += &glyph.to_string().replace('−', "-").replace('·', "*");
                self.columns.start += 1;
            }
            _ => self.word_or_call(row)?,
        }
        Ok(())
    }

    fn open(&mut self, bracket: char, opening: &str, closing: String) {
        self.push_operand(opening);
        self.brackets.push((bracket, closing));
        self.columns.start += 1;
    }

    fn close(&mut self, bracket: char) -> Result<(), String> {
        match self.brackets.pop() {
            Some((opened, closing)) if opened == bracket => self.plain += &closing,
            _ => return Err(format!("a stray bracket follows `{}`", self.plain)),
        }
        self.columns.start += 1;
        Ok(())
    }

    fn fraction(&mut self, row: usize, width: usize) -> Result<(), String> {
        let (numerator, _) = self.part(self.rows.start..row, width)?;
        let (denominator, _) = self.part(row + 1..self.rows.end, width)?;
        self.push_operand(&format!("(({numerator})/({denominator}))"));
        self.columns.start += width;
        self.stand_on(row)
    }

    /// The sign √ is at the foot of a stem, whose top meets the bar. A lone word has no bar.
    fn root(&mut self, foot: usize, index: &str) -> Result<(), String> {
        let stem = self.glyphs(self.columns.start);
        if stem.last() != Some(&(foot, '√')) {
            return Err(format!("a stray exponent follows `{}`", self.plain));
        }
        let top = stem[0].0;
        self.columns.start += 1;
        let width =
            (top.checked_sub(1)).map_or(0, |bar| self.run_length(bar, |glyph| glyph == '_'));
        let (radicand, baseline) = match width {
            0 => (self.word(foot)?, foot),
            _ => self.part(top..foot + 1, width)?,
        };
        self.push_operand(&format!("(({radicand})^(1/{index}))"));
        self.columns.start += width;
        self.stand_on(baseline)
    }

    /// A name or a number.
    fn word(&mut self, row: usize) -> Result<String, String> {
        let word = self.take(row, |glyph| glyph.is_ascii_alphanumeric() || glyph == 'π');
        match word.as_str() {
            "" => Err(format!("cannot read what follows `{}`", self.plain)),
            "π" => Ok("pi".into()),
            "i" => Ok("I".into()),
            _ => Ok(word),
        }
    }

    fn word_or_call(&mut self, row: usize) -> Result<(), String> {
        let word = self.word(row)?;
        if FUNCTIONS.contains(&word.as_str()) {
            let closing = match self.take_superscript(row).as_str() {
                "" => ")".into(),
                exponent => format!(")^{exponent}"),
            };
            if !matches!(self.glyphs(self.columns.start)[..], [.., (_, '(' | '⎝')]) {
                return Err(format!("{word} has no argument"));
            }
            self.open('(', &format!("{word}("), closing);
        } else {
            self.push_operand(&word);
        }
        self.stand_on(row)
    }
}
