//! The Connection forms pane: ω or Ω as a matrix to move in, with one entry set in full.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::Canvas;
use super::list::first_visible;
use crate::budget::Budget;
use crate::language::present::inspect::{self, Item};
use crate::language::{Diagnostic, Environment, Value, View};
use crate::order::Order;
use crate::session::Notation;
use crate::tui::actions::navigation::moved;
use crate::tui::state::app::{App, Pane};
use crate::tui::state::editor::Target;
use crate::tui::state::memo::Answer;
use crate::tui::view::rows::{Room, Row, Sheet, diagnostic_rows};
use crate::tui::view::theme::Role;
use crate::typeset::{self, Charset, IndexPosition, Node, Relation};

/// Narrower cells than this scroll sideways instead.
const NARROWEST_CELL: usize = 6;

#[derive(Default)]
pub(crate) struct GridCursor {
    row: usize,
    column: usize,
    /// The rank of the matrix last drawn.
    rank: usize,
    /// Within the entry that is set in full.
    pub scroll: usize,
    pub curvature: bool,
}

impl GridCursor {
    pub(crate) fn shift(&mut self, down: isize, right: isize) {
        (self.row, self.column) = (
            moved(self.row, down, self.rank),
            moved(self.column, right, self.rank),
        );
        self.scroll = 0;
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct GridKey {
    world: u64,
    connection: String,
    frame: String,
    curvature: bool,
    notation: Notation,
}

pub(crate) struct FormGrid {
    frame: String,
    basis: Vec<String>,
    cells: Vec<Vec<MatrixCell>>,
}

struct MatrixCell {
    brief: String,
    input: String,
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
        let typeset = |as_input| {
            let view = View {
                frame: None,
                expanded: key.notation == Notation::Expanded,
                as_input,
            };
            env.typeset(&matrix.entries[row][column], &view, budget)
        };
        let (node, input) = (typeset(false)?, typeset(true)?);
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
                    label.relation(Relation::Is, node)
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
    fn connections(&self) -> Vec<&Item> {
        let mut items: Vec<_> = self
            .inventory
            .iter()
            .filter(|item| item.is_connection())
            .collect();
        items.order_by_key(|item| item.age);
        items
    }

    /// The chosen connection or metric, or else the newest.
    fn shown_connection(&self) -> Option<&Item> {
        let chosen = self
            .item_named(&self.view.connection)
            .filter(|item| item.is_connection());
        chosen.or_else(|| self.connections().pop())
    }

    pub(crate) fn connection_rank(&self) -> u16 {
        self.shown_connection()
            .map_or(0, |item| item.size().min(64) as u16)
    }

    pub(crate) fn cycle_connection(&mut self) {
        let names: Vec<_> = self
            .connections()
            .iter()
            .filter_map(|item| item.name.clone())
            .collect();
        let shown = self.shown_connection().and_then(|item| item.name.as_ref());
        if let Some(position) = names.iter().position(|name| Some(name) == shown) {
            self.view.connection = names[(position + 1) % names.len()].clone();
        }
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

    fn finished_grid(&mut self) -> Option<Rc<FormGrid>> {
        self.form_grid()?.ok()
    }

    pub(crate) fn selected_entry_text(&mut self) -> Option<String> {
        let grid = self.finished_grid()?;
        Some(
            grid.cells[self.grid.row][self.grid.column]
                .full
                .text(self.settings.charset),
        )
    }

    /// Edits the entry in the statement that gave it. A matrix that was computed has no such
    /// statement, so the editor gets a new one that spells the matrix out.
    pub(crate) fn edit_entry(&mut self) {
        if self.grid.curvature {
            return self.warn("Ω follows from ω; press Space and edit that");
        }
        let Some((grid, name)) = self
            .finished_grid()
            .zip(self.shown_connection().and_then(|item| item.name.clone()))
        else {
            return self.warn("There is no connection form to edit; n makes a connection");
        };
        let (row, column) = (self.grid.row, self.grid.column);
        let given = self.defining_step(&name).and_then(|step| {
            let source = self.steps()[step].source.clone();
            Some((
                step,
                inspect::entry_span(&source, &name, &grid.frame, row, column)?,
                source,
            ))
        });
        if let Some((step, span, source)) = given {
            let (before, after) = (
                source[..span.start].to_owned(),
                source[span.end..].to_owned(),
            );
            return self.open_editor(
                &source[span.start..span.end],
                Target::Entry {
                    step,
                    before,
                    after,
                },
            );
        }
        let line = |cells: &Vec<MatrixCell>| {
            format!(
                "[{}]",
                cells
                    .iter()
                    .map(|cell| &*cell.input)
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        };
        let rows: Vec<_> = grid.cells.iter().map(line).collect();
        let statement = format!(
            "connection {name}' in {} = [\n    {}]",
            grid.frame,
            rows.join(",\n    ")
        );
        self.open_editor(&statement, Target::Append);
        self.tell(format!(
            "These forms are computed from {name}; this statement makes a copy to change"
        ));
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
