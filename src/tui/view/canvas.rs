//! The drawing primitives. All text passes through here, to be made safe and, if need be, ASCII.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::symbols::border;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Widget};
use tui_textarea::TextArea;
use unicode_width::UnicodeWidthStr;

use crate::tui::view::rows::Row;
use crate::tui::view::theme::{Role, Theme};
use crate::typeset::Charset;

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// A frame being drawn, with its theme and character set.
pub(crate) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub(crate) theme: Theme,
    pub charset: Charset,
    pub cursor: Option<Position>,
}

impl<'a> Canvas<'a> {
    pub(crate) fn new(buffer: &'a mut Buffer, theme: Theme, charset: Charset) -> Self {
        buffer.set_style(buffer.area, theme.style(Role::Text));
        Self {
            buffer,
            theme,
            charset,
            cursor: None,
        }
    }

    /// What lies within a frame.
    pub(crate) fn inside(area: Rect) -> Rect {
        area.inner(Margin::new(1, 1))
    }

    /// The same, with a margin on either side.
    pub(crate) fn padded(area: Rect) -> Rect {
        area.inner(Margin::new(2, 1))
    }

    /// Row `number` of `area`, which is empty past the bottom.
    pub(crate) fn line(area: Rect, number: usize) -> Rect {
        match u16::try_from(number) {
            Ok(number) if number < area.height => Rect::new(area.x, area.y + number, area.width, 1),
            _ => Rect::ZERO,
        }
    }

    pub(crate) fn erase(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.paint(area, Role::Text);
    }

    /// Restyles an area and leaves its text.
    pub(crate) fn paint(&mut self, area: Rect, role: Role) {
        self.buffer.set_style(area, self.theme.style(role));
    }

    /// Erases `area` and draws a titled border. The pane in focus has a heavier one, so that it
    /// shows without colour too.
    pub(crate) fn frame(&mut self, area: Rect, title: &str, focused: bool) {
        let set = match (self.charset, focused) {
            (Charset::Unicode, true) => border::THICK,
            (Charset::Unicode, false) => border::ROUNDED,
            (Charset::Ascii, false) => ASCII_BORDER,
            (Charset::Ascii, true) => border::Set {
                horizontal_top: "=",
                horizontal_bottom: "=",
                ..ASCII_BORDER
            },
        };
        self.erase(area);
        let style = self
            .theme
            .style(if focused { Role::Focus } else { Role::Border });
        Block::bordered()
            .border_set(set)
            .border_style(style)
            .render(area, self.buffer);
        let title = Row::of(
            if focused { Role::Focus } else { Role::Heading },
            format!(" {title} "),
        );
        self.label(Self::line(area, 0), &title, false);
    }

    /// Writes on a row of a frame, from its left or up to its right.
    pub(crate) fn label(&mut self, edge: Rect, row: &Row, right: bool) {
        let mut place = edge.inner(Margin::new(1, 0));
        let width = self.spelled(row).width().min(place.width.into()) as u16;
        place.x += if right { place.width - width } else { 0 };
        place.width = width;
        self.erase(place);
        self.row(place, row);
    }

    /// A faint remark on the bottom edge of a frame.
    pub(crate) fn footnote(&mut self, area: Rect, text: &str, right: bool) {
        let edge = Self::line(area, usize::from(area.height.saturating_sub(1)));
        self.label(edge, &Row::of(Role::Faint, format!(" {text} ")), right);
    }

    fn spelled(&self, row: &Row) -> Line<'static> {
        let span = |(role, text): &(Role, String)| {
            Span::styled(
                self.charset.spell(text).into_owned(),
                self.theme.style(*role),
            )
        };
        row.0.iter().map(span).collect()
    }

    /// The columns that `text` takes in this character set.
    pub(crate) fn width_of(&self, text: &str) -> usize {
        self.charset.spell(text).width()
    }

    /// One row, with a mark where it is cut short.
    pub(crate) fn row(&mut self, area: Rect, row: &Row) {
        self.shifted_row(area, row, 0);
    }

    /// Like [`Self::row`], without the first `shift` columns.
    pub(crate) fn shifted_row(&mut self, area: Rect, row: &Row, shift: usize) {
        if area.is_empty() {
            return;
        }
        let line = self.spelled(row);
        let length = line.to_string().trim_end().width();
        let shift = shift.min(usize::from(u16::MAX / 2));
        Paragraph::new(line)
            .scroll((0, shift as u16))
            .render(area, self.buffer);
        if length > shift + usize::from(area.width) {
            self.buffer[(area.right() - 1, area.y)].set_symbol(self.charset.pick("…", ">"));
        }
    }

    pub(crate) fn rows<'r>(&mut self, area: Rect, rows: impl IntoIterator<Item = &'r Row>) {
        for (line, row) in area.rows().zip(rows) {
            self.row(line, row);
        }
    }

    /// One row in the style of the selection alone.
    pub(crate) fn selected_row(&mut self, area: Rect, row: &Row) {
        self.row(area, &Row::of(Role::Text, row.text()));
        self.paint(area, Role::Selection);
    }

    /// Draws a text field, which gets the cursor if it is `focused`.
    pub(crate) fn text_area(&mut self, area: Rect, text: &mut TextArea, focused: bool) {
        if area.is_empty() {
            return;
        }
        text.set_selection_style(self.theme.style(Role::Selection));
        (&*text).render(area, self.buffer);
        if focused {
            self.cursor = text.rendered_cursor_position();
        }
    }

    /// Ends the frame, and returns where the cursor belongs. Text fields draw for themselves, so
    /// what they hold is reduced to ASCII here if need be.
    pub(super) fn finish(self) -> Option<Position> {
        if self.charset == Charset::Ascii {
            for cell in self
                .buffer
                .content
                .iter_mut()
                .filter(|cell| !cell.symbol().is_ascii())
            {
                cell.set_symbol("?");
            }
        }
        self.cursor
    }
}
