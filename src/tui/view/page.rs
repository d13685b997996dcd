//! What the Results pane says about a step or an object.

use std::sync::Arc;

use super::rows::{Room, Row, Sheet, diagnostic_rows, prose_rows, source_rows};
use super::theme::Role;
use crate::budget::Budget;
use crate::language::present::inspect::Item;
use crate::language::{Diagnostic, Environment, Value, View};
use crate::session::{Entry, Notation, Step, World};
use crate::tui::state::app::{App, Subject};
use crate::tui::state::engine::{SheetKey, Topic};
use crate::tui::state::memo::Answer;
use crate::typeset::Node;
use crate::typeset::picture::Picture;

/// The rows of one step or object. They are held in shared runs, so that a huge result is never
/// copied.
#[derive(Clone, Default)]
pub(crate) struct ResultsPage {
    runs: Vec<Arc<[Row]>>,
    /// The row at which the results begin, after the notes and statements.
    pub results_start: usize,
    pub picture: Option<Arc<Picture>>,
}

impl ResultsPage {
    pub(super) fn add(&mut self, rows: impl Into<Arc<[Row]>>) {
        self.runs.push(rows.into());
    }

    fn add_paragraph(&mut self, rows: Vec<Row>) {
        if !rows.is_empty() {
            self.add(rows);
            self.add([Row::default()]);
        }
    }

    pub(in crate::tui) fn len(&self) -> usize {
        self.runs.iter().map(|run| run.len()).sum()
    }

    pub(in crate::tui) fn rows(&self) -> impl DoubleEndedIterator<Item = &Row> {
        self.runs.iter().flat_map(|run| run.iter())
    }
}

/// Something to typeset.
enum PagePiece {
    Shown(Value),
    Bound(String, Value),
    Object(Item),
}

impl PagePiece {
    fn typeset(&self, env: &Environment, view: &View, budget: &Budget) -> Result<Node, Diagnostic> {
        match self {
            Self::Shown(value) => env.typeset(value, view, budget),
            Self::Bound(name, value) => env.typeset_binding(name, value, view, budget),
            Self::Object(item) => item.describe(env, view, budget),
        }
    }
}

/// The values that a step showed, or else those that it named.
fn values_of(entry: &Entry) -> Vec<PagePiece> {
    match entry.outcome.evaluation() {
        None => Vec::new(),
        Some(done) if done.shown.is_empty() => done
            .defined()
            .map(|(name, value)| PagePiece::Bound(name.to_owned(), value.clone()))
            .collect(),
        Some(done) => done
            .shown
            .iter()
            .map(|shown| PagePiece::Shown(shown.value.clone()))
            .collect(),
    }
}

/// Typesets the pieces, in `frame` where that is possible. The frame comes with its own world,
/// since later steps may have declared the way there.
fn typeset(
    world: &Environment,
    pieces: &[PagePiece],
    frame: Option<(Value, Environment)>,
    notation: Notation,
    opens_names: bool,
    budget: &Budget,
) -> Result<Sheet, Diagnostic> {
    let view = |frame| View {
        frame,
        expanded: notation == Notation::Expanded,
        as_input: notation == Notation::Linear,
        uses_names: !opens_names && notation.may_use_names(),
    };
    let mut sheet = Sheet::new(Vec::new(), notation);
    for piece in pieces {
        let chosen = frame
            .as_ref()
            .map(|(frame, env)| piece.typeset(env, &view(Some(frame.clone())), budget));
        if let Some(Err(error)) = &chosen {
            sheet.remark = Some(format!("Shown as given: {}.", error.message));
        }
        let as_given = || piece.typeset(world, &view(None), budget);
        sheet
            .nodes
            .push(chosen.and_then(Result::ok).map_or_else(as_given, Ok)?);
    }
    Ok(sheet)
}

impl App {
    fn values_sheet(
        &mut self,
        world: &World,
        topic: Topic,
        pieces: Vec<PagePiece>,
        reframed: bool,
    ) -> Answer<Sheet> {
        let frame = self.chosen_frame().filter(|_| reframed);
        let key = SheetKey {
            world: world.id,
            topic,
            notation: self.view.notation,
            opens_names: self.opens_names,
            frame: frame
                .as_ref()
                .map(|_| (self.view.frame.clone(), self.world.id)),
        };
        let frame = frame.map(|frame| (frame, self.world.env.clone()));
        let (env, notation, opens_names) = (world.env.clone(), key.notation, key.opens_names);
        self.engine.sheet(key, move |budget| {
            typeset(&env, &pieces, frame, notation, opens_names, budget)
        })
    }

    /// The typeset results of a step. Only the selected step follows the chosen frame, since
    /// re-expressing can be slow.
    fn results_sheet(&mut self, index: usize) -> Answer<Sheet> {
        let entry = self.engine.ledger.entries().get(index)?.clone();
        let selected = index == self.step;
        if selected && self.reader.working {
            let key = SheetKey {
                world: entry.after.id,
                topic: Topic::Working,
                notation: self.view.notation,
                opens_names: self.opens_names,
                frame: None,
            };
            let (source, notation) = (self.steps()[index].live_source().to_owned(), key.notation);
            let work =
                move |_: &Budget| Ok(Sheet::new(entry.before.env.working(&source)?, notation));
            return self.engine.sheet(key, work);
        }
        self.values_sheet(&entry.after, Topic::Results, values_of(&entry), selected)
    }

    /// The typeset form of whatever the Results pane is about.
    pub(in crate::tui) fn subject_sheet(&mut self) -> Answer<Sheet> {
        let Subject::Object(shelf) = self.subject else {
            return self.results_sheet(self.step);
        };
        let item = self.selected_item()?.clone();
        let topic = Topic::Object(shelf as usize, self.shelf_row(shelf));
        self.values_sheet(
            &self.world.clone(),
            topic,
            vec![PagePiece::Object(item)],
            true,
        )
    }

    /// The rows of whatever the Results pane is about.
    pub(in crate::tui) fn subject_page(&mut self, width: usize) -> ResultsPage {
        let Some(item) = self.selected_item() else {
            return self.step_page(self.step, width);
        };
        let mut page = ResultsPage::default();
        let heading =
            Row::of(Role::Heading, &item.label).then(Role::Faint, format!("  {}", item.kind()));
        page.add_paragraph(heading.wrap(width, 2, self.settings.charset));
        let sheet = self.subject_sheet();
        self.add_sheet(&mut page, sheet, width);
        page
    }

    /// A picture takes the rest of the pane, or all of it where the rest is too small to read.
    fn add_sheet(&self, page: &mut ResultsPage, sheet: Answer<Sheet>, width: usize) {
        let rest = self.reader.height.saturating_sub(page.len());
        let room = Room {
            width,
            height: if rest >= 14 {
                rest
            } else {
                self.reader.height.min(24)
            },
            camera: self.reader.camera,
        };
        page.picture = sheet
            .iter()
            .flatten()
            .find_map(|sheet| sheet.picture().cloned());
        page.add(self.answer_rows(sheet, room));
    }

    /// The rows of a sheet, of the error in its place, or `…` while it is being typeset.
    pub(super) fn answer_rows(&self, sheet: Answer<Sheet>, room: Room) -> Arc<[Row]> {
        match sheet {
            None => [Row::of(Role::Faint, "…")].into(),
            Some(Ok(sheet)) => sheet.rows(room, self.settings.charset),
            Some(Err(error)) => diagnostic_rows(&error, room.width, self.settings.charset).into(),
        }
    }

    /// The rows of a step: its notes, statements, results and diagnostics.
    pub(super) fn step_page(&mut self, index: usize, width: usize) -> ResultsPage {
        let mut page = ResultsPage::default();
        let Some(step) = self.steps().get(index).cloned() else {
            return page;
        };
        let charset = self.settings.charset;
        if !step.title.is_empty() {
            page.add_paragraph(Row::of(Role::Heading, &step.title).wrap(width, 0, charset));
        }
        page.add_paragraph(prose_rows(&step.prose, width, charset));
        let entry = self.engine.ledger.entries().get(index).cloned();
        let error = entry.as_ref().and_then(|entry| entry.outcome.error());
        if !step.source.is_empty() {
            let role = if index == self.step {
                Role::Focus
            } else {
                Role::Faint
            };
            let margin = Row::of(role, charset.pick("› ", "> "));
            page.add(source_rows(
                &step.source,
                error.and_then(|error| error.span),
                &margin,
                width,
                charset,
            ));
        }
        page.results_start = page.len();
        let note = |text: &str| Row::of(Role::Faint, text).wrap(width, 0, charset);
        match &entry {
            _ if step.disabled => page.add(note("Disabled. x enables it.")),
            _ if step.source.is_empty() => {}
            _ if self.is_concealed() => page.add(note("Space shows the result.")),
            None => page.add(note("…")),
            Some(entry) => self.add_outcome(&mut page, index, &step, entry, width),
        }
        if !step.answer.is_empty() {
            page.add(self.exercise_row(&step).wrap(width, 0, charset));
        }
        page
    }

    fn add_outcome(
        &mut self,
        page: &mut ResultsPage,
        index: usize,
        step: &Step,
        entry: &Entry,
        width: usize,
    ) {
        let charset = self.settings.charset;
        let evaluation = entry.outcome.evaluation();
        // A lecture shows what its author asked for; the panes have the definitions.
        let quiet = self.lecture.is_some() && evaluation.is_some_and(|done| done.shown.is_empty());
        if (index == self.step && self.reader.working) || !(quiet || values_of(entry).is_empty()) {
            let sheet = self.results_sheet(index);
            if self.lecture.is_some() {
                page.add([Row::default()]);
            }
            self.add_sheet(page, sheet, width);
        }
        let warnings = evaluation.into_iter().flat_map(|done| &done.warnings);
        for diagnostic in warnings.chain(entry.outcome.error()) {
            page.add(diagnostic_rows(diagnostic, width, charset));
        }
        let assertions = step
            .source
            .lines()
            .filter(|line| line.trim_start().starts_with("assert "))
            .count();
        match (entry.outcome.error(), assertions) {
            (Some(_), _) if entry.outcome.is_interrupted() => {
                page.add([Row::of(Role::Faint, "r runs it again.")])
            }
            (None, 1) => page.add([Row::of(Role::New, "✓ The assertion holds.")]),
            (None, 2..) => page.add([Row::of(Role::New, "✓ The assertions hold.")]),
            _ => {}
        }
    }
}
