//! The Connection forms pane: ω or Ω as a matrix to move in, with one entry set in full.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::list::first_visible;
use crate::budget::Budget;
use crate::language::present::inspect::Item;
use crate::language::{Diagnostic, Environment, Value, View};
use crate::order::OrderBy;
use crate::session::Notation;
use crate::tui::actions::navigation::moved;
use crate::tui::state::app::{App, Pane};
use crate::tui::state::memo::Answer;
use crate::tui::view::canvas::Canvas;
use crate::tui::view::rows::{Room, Row, Sheet, diagnostic_rows};
use crate::tui::view::theme::Role;
use crate::typeset::{self, Charset, IndexPosition, Node, Relation};

/// Narrower cells than this scroll sideways instead.
const NARROWEST_CELL: usize = 6;

/// Everything that a [`FormGrid`] depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct GridKey {
    world: u64,
    connection: String,
    frame: String,
    curvature: bool,
    notation: Notation,
    uses_names: bool,
}

/// The typeset entries of ω or Ω in one frame.
pub(crate) struct FormGrid {
    pub frame: String,
    basis: Vec<String>,
    pub cells: Vec<Vec<MatrixCell>>,
}

pub(crate) struct MatrixCell {
    /// On one line, for the matrix.
    brief: String,
    /// As it would be typed.
    pub input: String,
    full: Sheet,
}

fn compute(
    env: &Environment,
    connection: &Value,
    frame: Option<&Value>,
    key: &GridKey,
    charset: Charset,
    budget: &Budget,
) -> Result<FormGrid, Diagnostic> {
    let matrix = env.connection_matrix(connection, frame, key.curvature)?;
    let cell = |(row, column): (usize, usize)| {
        let typeset = |as_input: bool| {
            let view = View {
                frame: None,
                expanded: key.notation == Notation::Expanded,
                uses_names: key.uses_names && !as_input,
                as_input,
            };
            env.typeset_apart(&matrix.entries[row][column], &view, budget)
        };
        let ((node, definitions), (input, _)) = (typeset(false)?, typeset(true)?);
        let indices = [(IndexPosition::Upper, row), (IndexPosition::Lower, column)];
        let indices = indices.map(|(position, index)| (position, matrix.basis[index].clone()));
        let label = Node::Indexed(
            Node::name(if key.curvature { "Omega" } else { "omega" }).into(),
            indices.into(),
        );
        Ok(MatrixCell {
            brief: typeset::inline(&node, charset).chars().take(400).collect(),
            input: typeset::plain(&input),
            full: Sheet::new(
                vec![if key.notation == Notation::Linear {
                    input
                } else {
                    label.relation(Relation::Is, node).above(definitions)
                }],
                key.notation,
            ),
        })
    };
    let rank = matrix.basis.len();
    let cells = (0..rank).map(|row| (0..rank).map(|column| cell((row, column))).collect());
    Ok(FormGrid {
        cells: cells.collect::<Result<_, Diagnostic>>()?,
        frame: matrix.frame,
        basis: matrix.basis,
    })
}

impl App {
    /// The connections and metrics, oldest first.
    pub(in crate::tui) fn connections(&self) -> Vec<&Item> {
        let mut items: Vec<_> = self
            .inventory
            .iter()
            .filter(|item| item.is_connection())
            .collect();
        items.order_by_key(|item| item.age);
        items
    }

    /// The chosen connection or metric, or else the newest.
    pub(in crate::tui) fn shown_connection(&self) -> Option<&Item> {
        let chosen = self
            .item_named(&self.view.connection)
            .filter(|item| item.is_connection());
        chosen.or_else(|| self.connections().pop())
    }

    /// The size of the matrix shown, or 0 if there is none.
    pub(crate) fn connection_rank(&self) -> u16 {
        self.shown_connection()
            .map_or(0, |item| item.size().min(64) as u16)
    }

    fn form_grid(&mut self) -> Answer<FormGrid> {
        let (item, frame) = (self.shown_connection()?.clone(), self.chosen_frame());
        let connection = item.value?;
        let key = GridKey {
            world: self.world.id,
            connection: item.label,
            frame: self.view.frame.clone(),
            curvature: self.grid.curvature,
            notation: self.view.notation,
            uses_names: !self.opens_names && self.view.notation.may_use_names(),
        };
        let (env, charset) = (self.world.env.clone(), self.settings.charset);
        let answer = self.engine.grid(key.clone(), move |budget| {
            compute(&env, &connection, frame.as_ref(), &key, charset, budget)
        });
        if let Some(Ok(grid)) = &answer {
            let cursor = &mut self.grid;
            cursor.rank = grid.cells.len();
            (cursor.row, cursor.column) = (
                moved(cursor.row, 0, cursor.rank),
                moved(cursor.column, 0, cursor.rank),
            );
        }
        answer
    }

    /// The matrix shown, unless it failed or is still being computed.
    pub(in crate::tui) fn finished_grid(&mut self) -> Option<Rc<FormGrid>> {
        self.form_grid()?.ok()
    }

    /// The selected entry, as text for the clipboard.
    pub(crate) fn selected_entry_text(&mut self) -> Option<String> {
        let grid = self.finished_grid()?;
        Some(
            grid.cells[self.grid.row][self.grid.column]
                .full
                .text(self.settings.charset),
        )
    }
}

pub(super) fn draw(app: &mut App, canvas: &mut Canvas, area: Rect) {
    let inside = Canvas::padded(area);
    let width = usize::from(inside.width);
    let Some(name) = app.shown_connection().map(|item| item.label.clone()) else {
        return canvas.rows(
            inside,
            &[Row::of(Role::Faint, "No connection or metric yet")],
        );
    };
    let grid = match app.form_grid() {
        Some(Ok(grid)) => grid,
        Some(Err(error)) => {
            return canvas.rows(inside, &diagnostic_rows(&error, width, canvas.charset));
        }
        None => return canvas.rows(inside, &[Row::of(Role::Faint, "…")]),
    };
    let symbol = if app.grid.curvature { "Ω" } else { "ω" };
    canvas.footnote(area, &format!("{symbol} of {name} in {}", grid.frame), true);
    let focused = app.focus == Pane::Connection;
    let height = usize::from(inside.height);
    let grid_height = grid
        .cells
        .len()
        .min(if focused { (height / 2).max(1) } else { height });
    draw_matrix(
        app,
        &grid,
        canvas,
        Rect {
            height: grid_height as u16,
            ..inside
        },
        focused,
    );
    let room = height.saturating_sub(grid_height + 1);
    let rows = grid.cells[app.grid.row][app.grid.column]
        .full
        .rows(Room::wide(width), canvas.charset);
    app.grid.scroll = app.grid.scroll.min(rows.len().saturating_sub(room));
    if focused || rows.len() <= room {
        for (line, row) in inside
            .rows()
            .skip(grid_height + 1)
            .zip(&rows[app.grid.scroll..])
        {
            canvas.row(line, row);
        }
    }
    if focused && app.grid.scroll + room < rows.len() {
        canvas.footnote(area, "PageDown", false);
    }
}

fn draw_matrix(app: &App, grid: &FormGrid, canvas: &mut Canvas, area: Rect, focused: bool) {
    let rank = grid.cells.len();
    let labels: Vec<_> = grid
        .basis
        .iter()
        .map(|name| typeset::inline(&Node::name(name), canvas.charset))
        .collect();
    let margin = labels
        .iter()
        .map(|label| canvas.width_of(label))
        .max()
        .unwrap_or(0)
        .min(8)
        + 1;
    let room = usize::from(area.width).saturating_sub(margin);
    let widest = grid
        .cells
        .iter()
        .flatten()
        .map(|cell| canvas.width_of(&cell.brief))
        .max()
        .unwrap_or(0);
    let pitch = (room / rank).max(NARROWEST_CELL).min(widest + 2);
    let columns = (room / pitch).max(1);
    let first_row = first_visible(app.grid.row, rank, area.height.into());
    let first_column = first_visible(app.grid.column, rank, columns);
    for (line, row) in area.rows().zip(first_row..rank) {
        canvas.row(line, &Row::of(Role::Faint, &labels[row]));
        for (slot, column) in (first_column..rank).take(columns).enumerate() {
            let place = Rect::new(
                line.x + (margin + slot * pitch + 1) as u16,
                line.y,
                pitch as u16 - 1,
                1,
            )
            .intersection(line);
            let brief = &grid.cells[row][column].brief;
            let text = Row::of(
                if brief == "0" {
                    Role::Faint
                } else {
                    Role::Formula
                },
                brief,
            );
            match focused && (row, column) == (app.grid.row, app.grid.column) {
                true => canvas.selected_row(place, &text),
                false => canvas.row(place, &text),
            }
        }
    }
}
