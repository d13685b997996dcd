//! Rectangles of text that line up on a baseline.

use unicode_width::UnicodeWidthStr;

/// Rows of text, each exactly `width` columns wide. There is at least one row.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub rows: Vec<String>,
    pub width: usize,
    /// The row that lines up with its neighbours' main row.
    pub baseline: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Align {
    Left,
    Centre,
}

fn pad(row: &mut String, columns: usize) {
    row.extend(std::iter::repeat_n(' ', columns));
}

impl Block {
    pub(super) fn line(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            width: text.width(),
            rows: vec![text],
            baseline: 0,
        }
    }

    pub(super) fn blank(width: usize) -> Self {
        Self::line(" ".repeat(width))
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn with_baseline(self, baseline: usize) -> Self {
        Self { baseline, ..self }
    }

    /// Side by side, baselines aligned.
    pub(super) fn beside(mut blocks: Vec<Self>) -> Self {
        if blocks.len() == 1 {
            return blocks.remove(0);
        }
        if blocks.iter().all(|block| block.height() == 1) {
            let join = |mut line: Self, next: Self| {
                line.rows[0].push_str(&next.rows[0]);
                line.width += next.width;
                line
            };
            return blocks
                .into_iter()
                .reduce(join)
                .unwrap_or_else(|| Self::blank(0));
        }
        let above = blocks.iter().map(|block| block.baseline).max().unwrap_or(0);
        let depth = |block: &Self| block.height() - block.baseline;
        let below = blocks.iter().map(depth).max().unwrap_or(1);
        let mut rows = vec![String::new(); above + below];
        for block in &blocks {
            let top = above - block.baseline;
            for (number, row) in rows.iter_mut().enumerate() {
                match number.checked_sub(top).and_then(|own| block.rows.get(own)) {
                    Some(text) => row.push_str(text),
                    None => pad(row, block.width),
                }
            }
        }
        Self {
            rows,
            width: blocks.iter().map(|block| block.width).sum(),
            baseline: above,
        }
    }

    /// Under one another, with the baseline of the first.
    pub(super) fn stack(blocks: Vec<Self>, align: Align) -> Self {
        let Some(first) = blocks.first() else {
            return Self::blank(0);
        };
        let baseline = first.baseline;
        let width = blocks.iter().map(|block| block.width).max().unwrap_or(0);
        let rows = blocks
            .into_iter()
            .flat_map(|block| block.widened(width, align).rows);
        Self {
            rows: rows.collect(),
            width,
            baseline,
        }
    }

    /// Like [`Block::stack`], flush left, with a blank row wherever tall blocks would touch.
    pub(super) fn paragraphs(blocks: Vec<Self>) -> Self {
        let mut spaced: Vec<Self> = Vec::with_capacity(blocks.len());
        for block in blocks {
            let hangs = |above: &Self| above.baseline > 0 && above.baseline + 1 < above.height();
            if block.width > 0
                && spaced
                    .last()
                    .is_some_and(|above| hangs(above) || (block.baseline > 0 && above.height() > 1))
            {
                spaced.push(Self::blank(0));
            }
            spaced.push(block);
        }
        Self::stack(spaced, Align::Left)
    }

    /// Padded with spaces to at least `width` columns.
    pub(super) fn widened(mut self, width: usize, align: Align) -> Self {
        let spare = width.saturating_sub(self.width);
        let left = if align == Align::Centre { spare / 2 } else { 0 };
        for row in &mut self.rows {
            if left > 0 {
                row.insert_str(0, &" ".repeat(left));
            }
            pad(row, spare - left);
        }
        self.width += spare;
        self
    }

    /// A column as tall as this block, from its glyphs for one row, top, middle and bottom.
    pub(super) fn fence(&self, [single, top, middle, bottom]: [char; 4]) -> Self {
        let glyph = |row: usize| match (row, self.height() - 1 - row) {
            (0, 0) => single,
            (0, _) => top,
            (_, 0) => bottom,
            _ => middle,
        };
        Self {
            rows: (0..self.height()).map(|row| glyph(row).into()).collect(),
            width: 1,
            baseline: self.baseline,
        }
    }

    /// This block with `script` above and to the right of it.
    pub(super) fn raised(self, script: Self) -> Self {
        let lift = script.height() + self.baseline;
        let gap = Self {
            rows: vec![String::new(); self.baseline + 1],
            ..Self::blank(0)
        };
        let script = Self::stack(vec![script, gap], Align::Left).with_baseline(lift);
        Self::beside(vec![self, script])
    }
}
