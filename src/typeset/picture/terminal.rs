//! A picture in character cells: braille with two by four dots each, or ASCII.

use super::flat::{Flat, Heat, PagePoint};
use super::{Camera, Ink, Picture, tick};
use crate::typeset::{Charset, Node, inline};

/// A character, with the most important ink in it. Words have none.
pub(crate) type Cell = (char, Option<Ink>);

const BLANK: Cell = (' ', None);
/// Columns left of the plot, for the values on the upright axis.
const MARGIN: usize = 9;
/// The bit of each dot of a braille cell, by row from the top and by column.
const DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

impl Picture {
    /// Draws the picture, with its axes, in at most `rows` rows of about `columns` cells.
    pub(crate) fn cells(
        &self,
        columns: usize,
        rows: usize,
        camera: Camera,
        charset: Charset,
    ) -> Vec<Vec<Cell>> {
        let (margin, below) = if self.is_solid() {
            (3, 0)
        } else {
            (MARGIN + 1, 3)
        };
        let has_legend = self
            .marks
            .iter()
            .any(|mark| matches!(mark, super::Mark::Heat(_)));
        let rows = rows
            .saturating_sub(below + usize::from(has_legend))
            .clamp(3, 100);
        let columns = columns.saturating_sub(margin).clamp(8, 5 * rows);
        let flat = self.flatten(camera, [(2 * columns - 1) as f64, (4 * rows - 1) as f64]);
        let plot = plot(&flat, charset);
        if self.is_solid() {
            plot
        } else {
            self.with_axes(plot, &flat, charset)
        }
    }

    /// The picture as lines of text, from its usual direction.
    pub(crate) fn lines(&self, columns: usize, charset: Charset) -> Vec<String> {
        let cells = self.cells(columns.min(78), 22, Camera::default(), charset);
        let line = |row: &Vec<Cell>| {
            row.iter()
                .map(|cell| cell.0)
                .collect::<String>()
                .trim_end()
                .to_owned()
        };
        cells.iter().map(line).collect()
    }

    fn with_axes(&self, plot: Vec<Vec<Cell>>, flat: &Flat, charset: Charset) -> Vec<Vec<Cell>> {
        let (height, width) = (plot.len(), flat.size[0].round() as usize / 2 + 1);
        let [across, up] = [0, 1].map(|axis| name(&self.axes[axis], charset));
        let [[left, right], [bottom, top]] = flat.window.map(|ends| ends.map(tick));
        let [upright, ticked, corner, level] =
            charset.pick(['│', '┤', '└', '─'], ['|', '+', '+', '-']);
        let mut rows = vec![words(&format!("{up:>MARGIN$}"))];
        for (number, row) in plot.into_iter().enumerate() {
            let lead = match number {
                0 => format!("{top:>0$}{ticked}", MARGIN - 1),
                _ if number + 1 == height => format!("{bottom:>0$}{ticked}", MARGIN - 1),
                _ => format!("{upright:>MARGIN$}"),
            };
            rows.push([words(&lead), row].concat());
        }
        rows.push(words(&format!(
            "{corner:>MARGIN$}{}",
            level.to_string().repeat(width)
        )));
        let gap = width.saturating_sub(left.len() + right.len());
        rows.push(words(&format!(
            "{:MARGIN$}{left}{:^gap$}{right}",
            "",
            format!(" {across} ")
        )));
        rows.extend(
            flat.heat
                .as_ref()
                .map(|heat| words(&format!("{:MARGIN$}{}", "", legend(heat, charset)))),
        );
        rows
    }
}

fn name(text: &str, charset: Charset) -> String {
    inline(&Node::name(text), charset)
}

fn words(text: &str) -> Vec<Cell> {
    text.chars().map(|letter| (letter, None)).collect()
}

fn shades(charset: Charset) -> Vec<char> {
    charset.pick("·░▒▓█", ".:-=+*#@").chars().collect()
}

fn legend(heat: &Heat, charset: Charset) -> String {
    let ([low, high], about) = (heat.range.map(tick), charset.pick("≈", "~"));
    match heat.is_constant() {
        true => format!("{about} {low} everywhere"),
        false => format!(
            "{about} {low} {} {high}",
            String::from_iter(shades(charset))
        ),
    }
}

fn plot(flat: &Flat, charset: Charset) -> Vec<Vec<Cell>> {
    let [columns, rows] = [
        flat.size[0].round() as usize / 2 + 1,
        flat.size[1].round() as usize / 4 + 1,
    ];
    // From the top left corner, in dots.
    let dot = |[x, y]: PagePoint| {
        (
            (x.round() as usize).min(2 * columns - 1),
            (4 * rows - 1).saturating_sub(y.round() as usize),
        )
    };
    let mut dots: Vec<Vec<(u32, Option<Ink>)>> = vec![vec![(0, None); columns]; rows];
    for (ink, places) in &flat.strokes {
        let mut last: Option<(usize, usize)> = None;
        for (x, y) in places
            .windows(2)
            .flat_map(|ends| segment(ends[0], ends[1]))
            .map(dot)
        {
            let cell = &mut dots[y / 4][x / 2];
            // A curve clears the guides from its cells, and guides are dotted, so that it
            // stands out without colour.
            if cell.1 == Some(Ink::Guide) && *ink != Ink::Guide {
                cell.0 = 0;
            }
            let is_apart = last.is_none_or(|(a, b)| a.abs_diff(x).max(b.abs_diff(y)) >= 2);
            if *ink != Ink::Guide || is_apart {
                last = Some((x, y));
                *cell = (cell.0 | DOTS[y % 4][x % 2], Some(*ink));
            }
        }
    }
    let cell = |row: usize, column: usize| match dots[row][column] {
        (_, None) => flat.heat.as_ref().map_or(BLANK, |heat| {
            shade(
                heat,
                [
                    (column as f64 + 0.5) / columns as f64,
                    1.0 - (row as f64 + 0.5) / rows as f64,
                ],
                charset,
            )
        }),
        (bits, Some(ink)) => (
            charset.pick(char::from_u32(0x2800 + bits).unwrap_or(' '), ascii(ink)),
            Some(ink),
        ),
    };
    let mut cells: Vec<Vec<Cell>> = (0..rows)
        .map(|row| (0..columns).map(|column| cell(row, column)).collect())
        .collect();
    for label in &flat.labels {
        let (x, y) = dot(label.place);
        let mark = if label.dotted {
            charset.pick("●", "O")
        } else {
            ""
        };
        let text = words(&format!("{mark}{}", name(label.text, charset)));
        let row = &mut cells[y / 4];
        row.resize(row.len().max(x / 2 + text.len()), BLANK);
        row[x / 2..][..text.len()].copy_from_slice(&text);
    }
    cells
}

fn segment(from: PagePoint, to: PagePoint) -> impl Iterator<Item = PagePoint> {
    let steps = (to[0] - from[0])
        .abs()
        .max((to[1] - from[1]).abs())
        .ceil()
        .max(1.0);
    (0..=steps as usize).map(move |step| {
        [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / steps)
    })
}

fn ascii(ink: Ink) -> char {
    match ink {
        Ink::Guide => '.',
        Ink::Outline => ':',
        Ink::Series(number) => ['*', 'o', 'x', '#'][number % 4],
    }
}

/// The shade at a place given as fractions of the window.
fn shade(heat: &Heat, [x, y]: PagePoint, charset: Charset) -> Cell {
    let part = |fraction: f64, length: usize| ((fraction * length as f64) as usize).min(length - 1);
    let row = &heat.rows[part(y, heat.rows.len())];
    let shades = shades(charset);
    let level = heat.level(row[part(x, row.len())]);
    level.map_or(BLANK, |level| {
        (shades[part(level, shades.len())], Some(Ink::Outline))
    })
}
