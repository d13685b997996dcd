//! A picture as SVG, and as TikZ for LaTeX.

use super::flat::{Flat, PagePoint};
use super::{Camera, Ink, Picture, tick};
use crate::typeset::{Charset, Node, inline, latex_text};

/// The largest size of a picture, in SVG's pixels. Each is half a point in TikZ.
const ROOM: [f64; 2] = [560.0, 400.0];
const BORDER: f64 = 70.0;
const FONT_SIZE: f64 = 15.0;
/// A heat map is drawn in at most this many cells each way.
const HEAT_CELLS: usize = 48;

type Rgb = [u8; 3];

/// What both formats can draw.
enum Figure {
    Path(Rgb, f64, Vec<PagePoint>),
    Box(Rgb, PagePoint, PagePoint),
    Disc(PagePoint),
    /// Centred on its place.
    Text(PagePoint, String),
}

fn pen(ink: Ink) -> (Rgb, f64) {
    const SERIES: [Rgb; 4] = [[23, 80, 158], [196, 60, 30], [28, 120, 60], [138, 42, 150]];
    match ink {
        Ink::Guide => ([160; 3], 0.7),
        Ink::Outline => ([40; 3], 1.0),
        Ink::Series(number) => (SERIES[number % SERIES.len()], 2.0),
    }
}

/// From pale yellow to dark red.
fn warmth(level: f64) -> Rgb {
    [(255.0, 130.0), (248.0, 10.0), (200.0, 30.0)]
        .map(|(cold, hot): (f64, f64)| (cold + (hot - cold) * level) as u8)
}

fn name(text: &str) -> String {
    inline(&Node::name(text), Charset::Unicode)
}

impl Picture {
    fn shapes(&self, flat: Flat) -> Vec<Figure> {
        let [width, height] = flat.size;
        let mut shapes = Vec::new();
        if let Some(heat) = &flat.heat {
            let (rows, columns) = (
                heat.rows.len().min(HEAT_CELLS),
                heat.rows[0].len().min(HEAT_CELLS),
            );
            let corner = |column: usize, row: usize| {
                [
                    width * column as f64 / columns as f64,
                    height * row as f64 / rows as f64,
                ]
            };
            for (row, column) in
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
            {
                let values = &heat.rows[(2 * row + 1) * heat.rows.len() / (2 * rows)];
                let level = heat.level(values[(2 * column + 1) * values.len() / (2 * columns)]);
                shapes.extend(level.map(|level| {
                    Figure::Box(
                        warmth(level),
                        corner(column, row),
                        corner(column + 1, row + 1),
                    )
                }));
            }
            let [low, high] = heat.range.map(tick);
            shapes.push(Figure::Text(
                [width / 2.0, height + 20.0],
                format!("≈ {low} (pale) to {high} (dark)"),
            ));
        }
        shapes.extend(
            flat.strokes
                .into_iter()
                .map(|(ink, places)| Figure::Path(pen(ink).0, pen(ink).1, places)),
        );
        for label in &flat.labels {
            shapes.extend(label.dotted.then_some(Figure::Disc(label.place)));
            shapes.push(Figure::Text(
                label.place.map(|value| value + 12.0),
                name(label.text),
            ));
        }
        if !self.is_solid() {
            let (colour, thickness) = pen(Ink::Outline);
            shapes.push(Figure::Path(
                colour,
                thickness,
                vec![[0.0, height], [0.0, 0.0], [width, 0.0]],
            ));
            let [[left, right], [bottom, top]] = flat.window.map(|ends| ends.map(tick));
            let across = [left, name(&self.axes[0]), right]
                .into_iter()
                .zip([0.0, 0.5, 1.0]);
            shapes.extend(across.map(|(text, part)| Figure::Text([part * width, -18.0], text)));
            let up = [bottom, name(&self.axes[1]), top]
                .into_iter()
                .zip([0.0, 0.5, 1.0]);
            shapes
                .extend(up.map(|(text, part)| Figure::Text([-BORDER / 2.0, part * height], text)));
        }
        shapes
    }

    /// A whole SVG document.
    pub(crate) fn svg(&self, camera: Camera) -> String {
        let flat = self.flatten(camera, ROOM);
        let [width, height] = flat.size.map(|length| (length + 2.0 * BORDER).round());
        let at = |[x, y]: PagePoint| [x + BORDER, height - BORDER - y];
        let paint = |[red, green, blue]: Rgb| format!("#{red:02x}{green:02x}{blue:02x}");
        let element = |shape| match shape {
            Figure::Path(colour, thickness, places) => {
                let points: Vec<_> = places
                    .into_iter()
                    .map(at)
                    .map(|[x, y]| format!("{x:.1},{y:.1}"))
                    .collect();
                let (colour, points) = (paint(colour), points.join(" "));
                format!(
                    r#"<polyline fill="none" stroke="{colour}" stroke-width="{thickness}" points="{points}"/>"#
                )
            }
            Figure::Box(colour, low, high) => {
                let ([x, y], wide, tall) = (
                    at([low[0], high[1]]),
                    high[0] - low[0] + 0.5,
                    high[1] - low[1] + 0.5,
                );
                format!(
                    r#"<rect x="{x:.1}" y="{y:.1}" width="{wide:.1}" height="{tall:.1}" fill="{}"/>"#,
                    paint(colour)
                )
            }
            Figure::Disc(place) => format!(
                r#"<circle cx="{:.1}" cy="{:.1}" r="4"/>"#,
                at(place)[0],
                at(place)[1]
            ),
            Figure::Text(place, text) => {
                let text = text
                    .replace('&', "&amp;")
                    .replace('<', "&lt;")
                    .replace('>', "&gt;");
                format!(
                    r#"<text x="{:.1}" y="{:.1}">{text}</text>"#,
                    at(place)[0],
                    at(place)[1] + FONT_SIZE / 3.0
                )
            }
        };
        let body: Vec<_> = self.shapes(flat).into_iter().map(element).collect();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"serif\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>\n",
            body.join("\n")
        )
    }

    /// A `tikzpicture` environment, seen from the usual direction.
    pub(crate) fn tikz(&self) -> String {
        let at = |[x, y]: PagePoint| format!("({x:.1},{y:.1})");
        let paint = |[red, green, blue]: Rgb| {
            format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
        };
        let command = |shape| match shape {
            Figure::Path(colour, thickness, places) => {
                let path = places.into_iter().map(at).collect::<Vec<_>>().join("--");
                format!(
                    r"\draw[{},line width={}pt] {path};",
                    paint(colour),
                    thickness / 2.0
                )
            }
            Figure::Box(colour, low, high) => format!(
                r"\filldraw[{}] {} rectangle {};",
                paint(colour),
                at(low),
                at(high)
            ),
            Figure::Disc(place) => format!(r"\fill {} circle (2pt);", at(place)),
            Figure::Text(place, text) => {
                format!(r"\node at {} {{\small {}}};", at(place), latex_text(&text))
            }
        };
        let body: Vec<_> = self
            .shapes(self.flatten(Camera::default(), ROOM))
            .into_iter()
            .map(command)
            .collect();
        format!(
            "\\begin{{tikzpicture}}[x=0.5pt,y=0.5pt,line join=round]\n{}\n\\end{{tikzpicture}}",
            body.join("\n")
        )
    }
}
