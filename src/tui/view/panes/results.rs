//! The Results pane: the selected step or object, with earlier steps in any room above it.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::geometry::ChernConvention;
use crate::session::Notation;
use crate::tui::state::app::{App, Subject};
use crate::tui::view::canvas::Canvas;
use crate::tui::view::rows::{Row, prose_rows};
use crate::tui::view::theme::Role;

const EMPTY: &str = "Press `i` and type a statement, such as `manifold M dim 2`, \
    or press `n` and let a form write one.\n\n`o` opens a lecture or a space from the catalogue, and `?` searches the help.";

pub(super) fn draw(app: &mut App, canvas: &mut Canvas, area: Rect) {
    let inside = Canvas::padded(area);
    let (width, height) = (usize::from(inside.width), usize::from(inside.height));
    (app.reader.width, app.reader.height) = (width, height);
    draw_settings(app, canvas, area);
    if app.steps().is_empty() {
        return canvas.rows(inside, &prose_rows(EMPTY, width, canvas.charset));
    }
    let page = app.subject_page(width);
    app.reader.picture = page.picture.clone();
    app.reader.last_row = page.len().saturating_sub(height);
    if !app.reader.has_scrolled {
        let reads_from_top = app.lecture.is_some() && !app.reader.working;
        app.reader.row = if reads_from_top {
            0
        } else {
            page.results_start
                .saturating_sub(usize::from(page.picture.is_none()))
        };
    }
    app.reader.row = app.reader.row.min(app.reader.last_row);
    let mut rows = earlier_rows(app, width, height.saturating_sub(page.len()));
    rows.extend(page.rows().skip(app.reader.row).take(height).cloned());
    let widest = rows.iter().map(Row::width).max().unwrap_or(0);
    app.reader.column = app.reader.column.min(widest.saturating_sub(width));
    let needles = app.reader.needles(canvas.charset);
    for (line, row) in inside.rows().zip(&rows) {
        canvas.shifted_row(line, row, app.reader.column);
        mark_matches(canvas, line, &row.text(), &needles, app.reader.column);
    }
    if app.reader.last_row > 0 {
        let more = if app.reader.row < app.reader.last_row {
            canvas.charset.pick(" ↓", " v")
        } else {
            ""
        };
        canvas.footnote(
            area,
            &format!("{}/{}{more}", app.reader.row + height, page.len()),
            false,
        );
    }
}

/// As many whole earlier steps as fit in `room` rows.
fn earlier_rows(app: &mut App, width: usize, room: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    if app.subject == Subject::Step && app.lecture.is_none() {
        for index in (0..app.step).rev() {
            if rows.len() + 2 > room {
                break;
            }
            let page = app.step_page(index, width);
            if rows.len() + page.len() >= room {
                break;
            }
            rows.splice(0..0, page.rows().cloned().chain([Row::default()]));
        }
    }
    rows
}

fn mark_matches(canvas: &mut Canvas, line: Rect, text: &str, needles: &[String], shift: usize) {
    for (offset, found) in needles
        .iter()
        .flat_map(|needle| text.match_indices(needle.as_str()))
    {
        if let Some(column) = text[..offset]
            .width()
            .checked_sub(shift)
            .filter(|column| *column < line.width.into())
        {
            let place = Rect::new(line.x + column as u16, line.y, found.width() as u16, 1);
            canvas.paint(place.intersection(line), Role::Match);
        }
    }
}

/// The frame, notation and sign convention in force.
fn draw_settings(app: &App, canvas: &mut Canvas, area: Rect) {
    let notation = match app.view.notation {
        Notation::Factored => "factored",
        Notation::Expanded => "expanded",
        Notation::Linear => "linear",
        Notation::Latex => "LaTeX",
    };
    let frame = app
        .chosen_frame()
        .map(|_| format!("in {}, ", app.view.frame))
        .unwrap_or_default();
    let working = if app.reader.working { "working, " } else { "" };
    let opened = if app.opens_names { "names open, " } else { "" };
    if area.width > 36 {
        canvas.label(
            Canvas::line(area, 0),
            &Row::of(Role::Faint, format!(" {working}{opened}{frame}{notation} ")),
            true,
        );
    }
    let world = match app.subject {
        Subject::Step => app.engine.ledger.world(app.step + 1),
        Subject::Object(_) => app.world.clone(),
    };
    let convention = match world.env.convention() {
        ChernConvention::Standard => "Chern: standard, iΩ/2π",
        ChernConvention::Sage => "Chern: sage, Ω/2πi",
    };
    canvas.footnote(area, convention, true);
}
