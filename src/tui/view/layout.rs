//! Where each pane goes on a screen of a given size.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::tui::state::app::{App, Pane};

/// From this width on there are three columns.
const WIDE: u16 = 120;
/// Below this size only the pane in focus is drawn.
const SMALLEST: (u16, u16) = (56, 14);
const BORDERS: u16 = 2;

/// The panes to draw, each with its rectangle.
pub(super) fn arrange(app: &mut App, screen: Rect) -> Vec<(Pane, Rect)> {
    let typing = app.focus == Pane::Editor;
    if app.zoomed || screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        let pane = if typing { Pane::Results } else { app.focus };
        let (rest, editor) = with_editor(app, screen, typing);
        return [(pane, rest)].into_iter().chain(editor).collect();
    }
    let lecturing = app.lecture.is_some();
    let wide = screen.width >= WIDE;
    let left = match (wide, lecturing) {
        (false, true) => 20,
        _ => (screen.width * 3 / 10)
            .clamp(20, 30 + screen.width.saturating_sub(WIDE) / 8)
            .min(48),
    };
    let right = match (wide, app.focus) {
        (false, _) => 0,
        (true, Pane::Connection) => (screen.width - left) * 3 / 5,
        (true, _) => screen.width / 4,
    };
    let columns = [
        Constraint::Length(left),
        Constraint::Fill(1),
        Constraint::Length(right),
    ];
    let [left, middle, right] = Layout::horizontal(columns).areas(screen);
    let (middle, editor) = with_editor(app, middle, typing || !lecturing);
    let is_left = |pane: &Pane| matches!(pane, Pane::Shelf(_)) || *pane == Pane::Steps && !wide;
    let mut lists: Vec<Pane> = Pane::NUMBERED.into_iter().filter(is_left).collect();
    lists.retain(|&pane| app.is_open(pane));
    let mut areas = share(app, &lists, left);
    if wide {
        let [connection, steps] = Layout::vertical([Constraint::Fill(1); 2]).areas(right);
        areas.extend([
            (Pane::Results, middle),
            (Pane::Connection, connection),
            (Pane::Steps, steps),
        ]);
    } else {
        let rows = match app.focus {
            Pane::Connection => middle.height * 3 / 4,
            _ if lecturing && screen.height < 30 => 0,
            _ => (app.connection_rank() + BORDERS).clamp(3, (middle.height / 3).max(3)),
        };
        let [results, connection] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(middle);
        areas.extend([(Pane::Results, results), (Pane::Connection, connection)]);
    }
    areas.extend(editor);
    areas
}

fn with_editor(app: &mut App, area: Rect, shown: bool) -> (Rect, Option<(Pane, Rect)>) {
    if !shown {
        return (area, None);
    }
    let wanted = super::panes::editor::height(app, area.width.saturating_sub(BORDERS))
        .saturating_add(BORDERS);
    let rows = wanted.min((area.height * 2 / 3).max(3));
    let [rest, editor] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area);
    (rest, Some((Pane::Editor, editor)))
}

/// Hands out rows one at a time to the lists that have more to show, the focused one first.
fn share(app: &App, panes: &[Pane], area: Rect) -> Vec<(Pane, Rect)> {
    let wanted = |pane: Pane| match pane {
        Pane::Shelf(shelf) => app.shelf(shelf).count(),
        _ => app.steps().len(),
    };
    let mut rows = vec![1; panes.len()];
    let spare = area
        .height
        .saturating_sub((BORDERS + 1) * panes.len() as u16);
    for _ in 0..spare {
        let claim = |index: &usize| {
            let content = usize::from(rows[*index]) >= wanted(panes[*index]);
            (
                content,
                rows[*index]
                    * if panes[*index] == app.focus && !content {
                        1
                    } else {
                        3
                    },
            )
        };
        let neediest = (0..panes.len()).min_by_key(claim).unwrap_or(0);
        rows[neediest] += 1;
    }
    let areas =
        Layout::vertical(rows.iter().map(|rows| Constraint::Length(rows + BORDERS))).split(area);
    panes.iter().copied().zip(areas.iter().copied()).collect()
}
