//! Reduces the colours of a theme to those that the terminal has.

use std::env;

use ratatui::style::Color;

/// How many colours the terminal has: 16, 256, or any in 24 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColourDepth {
    Sixteen,
    Indexed,
    Full,
}

impl ColourDepth {
    /// What `COLORTERM` and `TERM` promise.
    pub(in crate::tui) fn of_terminal() -> Self {
        let has = |name, word| env::var(name).is_ok_and(|value| value.contains(word));
        if has("COLORTERM", "truecolor") || has("COLORTERM", "24bit") || has("TERM", "direct") {
            Self::Full
        } else if has("TERM", "256") {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }

    /// The closest colour that the terminal can show.
    pub(in crate::tui) fn nearest(self, colour: Color) -> Color {
        match (self, colour) {
            (Self::Indexed, Color::Rgb(red, green, blue)) => nearest_indexed([red, green, blue]),
            (Self::Sixteen, Color::Rgb(red, green, blue)) => nearest_basic([red, green, blue]),
            (Self::Sixteen, Color::Indexed(index @ 16..)) => nearest_basic(indexed_colour(index)),
            _ => colour,
        }
    }
}

/// The xterm palette past its first sixteen: a cube of six levels, then a ramp of greys.
fn indexed_colour(index: u8) -> [u8; 3] {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index - 16 {
        cube @ ..216 => [cube / 36, cube / 6 % 6, cube % 6].map(level),
        grey => [8 + 10 * (grey - 216); 3],
    }
}

fn nearest_indexed(wanted: [u8; 3]) -> Color {
    let distance = |index: &u8| -> u32 {
        let pairs = indexed_colour(*index).into_iter().zip(wanted);
        pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    // The nearest corner of the cube is found channel by channel; only the greys are searched.
    let [red, green, blue] = wanted.map(|value| {
        if value < 48 {
            0
        } else {
            ((value - 35) / 40).max(1)
        }
    });
    let candidates = (232..=255).chain([16 + 36 * red + 6 * green + blue]);
    Color::Indexed(candidates.min_by_key(distance).unwrap_or(16))
}

/// One of the first sixteen colours, chosen by hue: by distance, every pale colour would be grey.
fn nearest_basic(wanted: [u8; 3]) -> Color {
    let [low, high] = [u8::min, u8::max].map(|pick| wanted.into_iter().reduce(pick).unwrap_or(0));
    if high - low < 48 {
        return Color::Indexed([0, 8, 7, 15][usize::from(high / 64)]);
    }
    let [red, green, blue] = wanted.map(|value| u8::from(value > low.midpoint(high)));
    Color::Indexed(red + 2 * green + 4 * blue + if high > 200 { 8 } else { 0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_degrade_to_the_xterm_palette() {
        assert_eq!(
            ColourDepth::Indexed.nearest(Color::Rgb(255, 135, 0)),
            Color::Indexed(208)
        );
        assert_eq!(
            ColourDepth::Indexed.nearest(Color::Rgb(28, 28, 28)),
            Color::Indexed(234)
        );
        assert_eq!(
            ColourDepth::Sixteen.nearest(Color::Rgb(240, 120, 120)),
            Color::Indexed(9)
        );
    }
}
