//! Opening, saving, autosaving, recovering and leaving.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::session::files::export;
use crate::session::{
    Binding, Document, History, Orphan, Report, Source, ViewState, save_document, write_safely,
};
use crate::tui::state::app::{App, Pane, Request};
use crate::tui::state::editor::{Editor, Target};
use crate::tui::view::dialogs::{Dialog, Question};

/// The file behind the session.
#[derive(Default)]
pub(crate) struct OpenFile {
    /// Empty for a session that has never had one.
    pub name: String,
    binding: Option<Binding>,
    /// The document as it was opened or last saved.
    saved: Document,
}

/// A path as typed in the palette, where no shell has expanded it.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    match text.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

pub(super) fn short_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl App {
    /// Opens what the command line named, and offers back any work that was lost.
    pub(in crate::tui) fn begin(
        &mut self,
        source: Option<Source>,
        lecture: bool,
    ) -> Result<(), Report> {
        let Some(source) = source else {
            self.dialog = Some(Dialog::Picker(self.welcome()));
            return Ok(());
        };
        self.load(&source)?;
        if lecture {
            self.start_lecture(0);
        }
        let path = self
            .file
            .binding
            .as_ref()
            .map(|binding| binding.path.clone());
        let orphans = self.orphans();
        let belongs = |orphan: &&Orphan| {
            orphan.origin == path
                && (path.is_some() || orphan.document.title == self.file.saved.title)
        };
        if let Some(orphan) = orphans.iter().find(belongs).cloned() {
            let discarded = orphan.clone();
            let question = Question::new(
                "Recover",
                format!(
                    "There is unsaved work on {} from a workbench that did not close.",
                    self.file.name
                ),
            )
            .answer('r', "recover it", move |app| app.recover(&orphan))
            .answer('d', "discard it", move |_| discarded.discard());
            self.dialog = Some(Dialog::Question(question));
        } else if !orphans.is_empty() {
            self.warn("There is unsaved work to recover; o lists it");
        }
        Ok(())
    }

    /// Runs on every way out. After a deliberate one there is nothing left to autosave.
    pub(in crate::tui) fn end(&mut self) {
        self.autosave();
        self.remember_file();
    }

    pub(super) fn orphans(&self) -> Vec<Orphan> {
        self.state
            .iter()
            .flat_map(|state| state.orphans())
            .collect()
    }

    fn remember_file(&self) {
        if let (Some(state), Some(binding)) = (&self.state, &self.file.binding) {
            state.remember(&binding.path);
        }
    }

    /// Whether the steps or the title differ from what was opened or last saved.
    pub(in crate::tui) fn is_modified(&self) -> bool {
        *self.history.document() != self.file.saved
    }

    fn view_to_save(&self) -> ViewState {
        let is_last = self.step + 1 >= self.steps().len();
        ViewState {
            step: if is_last { 0 } else { self.step + 1 },
            draft: self.editor.text(),
            ..self.view.clone()
        }
    }

    /// Writes the autosave if anything is unsaved, and otherwise deletes it.
    pub(super) fn autosave(&mut self) {
        let view = self.view_to_save();
        let unsaved = self.is_modified() || view.draft != self.view.draft;
        let Some(state) = &mut self.state else {
            return;
        };
        let origin = self
            .file
            .binding
            .as_ref()
            .map(|binding| binding.path.as_path());
        if !unsaved {
            state.forget_autosave();
        } else if let Err(report) = state.autosave(self.history.document(), &view, origin) {
            self.warn(format!("No autosave: {}", report.diagnostic.message));
        }
    }

    fn replace_session(&mut self, file: OpenFile, view: ViewState) {
        self.remember_file();
        self.history = History::new(file.saved.clone());
        (self.file, self.lecture, self.submission) = (file, None, None);
        self.editor = Editor::default();
        self.show(view);
        self.focus = Pane::Results;
        self.autosave();
    }

    fn show(&mut self, view: ViewState) {
        self.editor.open(&view.draft, Target::Append);
        self.select_step(view.step.wrapping_sub(1));
        self.view = ViewState {
            draft: self.editor.text(),
            ..view
        };
    }

    fn load(&mut self, source: &Source) -> Result<(), Report> {
        let (saved, view) = source.open()?;
        let file = OpenFile {
            name: short_name(source.name.as_ref()),
            binding: source
                .path
                .as_ref()
                .map(|path| Binding::new(path, Some(source.text.clone()))),
            saved,
        };
        self.replace_session(file, view);
        Ok(())
    }

    /// Opens the orphan's file and applies its steps as one edit, so undo shows what was last
    /// saved.
    pub(super) fn recover(&mut self, orphan: &Orphan) {
        let source = orphan
            .origin
            .as_ref()
            .and_then(|path| Source::find(path, self.settings.file_limit).ok());
        if source.is_none_or(|source| self.load(&source).is_err()) {
            self.new_session();
        }
        // The file may have changed since the autosave, so the first save asks.
        if let Some(binding) = &mut self.file.binding {
            *binding = Binding::new(&binding.path, None);
        }
        self.history.edit("the recovery".into(), |document| {
            *document = orphan.document.clone()
        });
        self.show(orphan.view.clone());
        self.view.draft.clear();
        self.status = None;
        self.autosave();
        if self.status.is_none() {
            orphan.discard();
            self.tell("Recovered your unsaved work; :w saves it");
        }
    }

    pub(super) fn new_session(&mut self) {
        self.replace_session(OpenFile::default(), ViewState::default());
    }

    pub(super) fn open_source(&mut self, source: &Source, lecture: bool) {
        match self.load(source) {
            Ok(()) if lecture => self.start_lecture(0),
            Ok(()) => self.tell(format!("Opened {}", source.name)),
            Err(report) => self.complain(report),
        }
    }

    pub(super) fn open_path(&mut self, path: &Path) {
        match Source::find(path, self.settings.file_limit) {
            Ok(source) => self.unless_unsaved(move |app| app.open_source(&source, false)),
            Err(report) => self.complain(report),
        }
    }

    /// Opens the file `name`, or with no name lists sessions to pick from. With `force`, unsaved
    /// changes are dropped, and no name means the open file.
    pub(in crate::tui) fn open(&mut self, name: &str, force: bool) {
        let current = self
            .file
            .binding
            .as_ref()
            .map(|binding| binding.path.clone());
        let path = if name.is_empty() {
            current.filter(|_| force)
        } else {
            Some(typed_path(name))
        };
        match path {
            None => self.dialog = Some(Dialog::Picker(self.session_picker())),
            Some(path) if !force => self.open_path(&path),
            Some(path) => match Source::find(&path, self.settings.file_limit) {
                Ok(source) => self.open_source(&source, false),
                Err(report) => self.complain(report),
            },
        }
    }

    /// Does `then`, first asking what to do with unsaved changes.
    pub(super) fn unless_unsaved(&mut self, then: impl Fn(&mut Self) + 'static) {
        if !self.is_modified() {
            return then(self);
        }
        let then = Rc::new(then);
        let after_saving = then.clone();
        let question = Question::new(
            "Unsaved changes",
            "This session has changes that are not saved.",
        )
        .answer('s', "save them", move |app| {
            app.save("", false, after_saving.clone())
        })
        .answer('d', "discard them", move |app| then(app));
        self.dialog = Some(Dialog::Question(question));
    }

    /// Saves under `name`, or under the session's own, and does `then` if that worked.
    pub(super) fn save(&mut self, name: &str, force: bool, then: Rc<dyn Fn(&mut Self)>) {
        let own = self.file.binding.clone();
        let binding = match (name, own) {
            ("", Some(own)) => own,
            ("", None) => {
                return self.prompt(
                    "Save as",
                    "A name ending in .ron, or in .holo for a script",
                    move |app, name| {
                        if !name.is_empty() {
                            app.save(name, force, then.clone());
                        }
                    },
                );
            }
            (_, own) => {
                let mut path = typed_path(name);
                if path.extension().is_none() && !path.is_dir() {
                    path.set_extension("ron");
                }
                if export::is_document(&path) {
                    return self.export(name);
                }
                let named = Binding::new(&path, None);
                own.filter(|own| own.path == named.path).unwrap_or(named)
            }
        };
        let path = binding.path.clone();
        if force || !binding.would_overwrite(self.settings.file_limit) {
            return self.write(&path, &*then);
        }
        self.confirm_overwrite(&binding.path, move |app| app.write(&path, &*then));
    }

    fn confirm_overwrite(&mut self, path: &Path, overwrite: impl Fn(&mut Self) + 'static) {
        let is_own = self
            .file
            .binding
            .as_ref()
            .is_some_and(|own| own.path == path);
        let reason = if is_own {
            "may have changed on disk since it was opened"
        } else {
            "exists already"
        };
        let question = Question::new("Overwrite", format!("{} {reason}.", short_name(path)));
        self.dialog = Some(Dialog::Question(question.answer(
            'o',
            "overwrite it",
            overwrite,
        )));
    }

    fn write(&mut self, path: &Path, then: &dyn Fn(&mut Self)) {
        let (saved, view) = (self.history.document().clone(), self.view_to_save());
        match save_document(path, &saved, &view) {
            Ok(binding) => {
                let (name, binding) = (short_name(path), Some(binding));
                self.tell(format!("Saved {name}"));
                self.file = OpenFile {
                    name,
                    binding,
                    saved,
                };
                self.view.draft = view.draft;
                self.autosave();
                self.remember_file();
                then(self);
            }
            Err(report) => self.complain(report),
        }
    }

    /// Writes the session with its results, or the picture in view, in the background. With no name
    /// it asks for one.
    pub(in crate::tui) fn export(&mut self, name: &str) {
        if name.is_empty() {
            return self.prompt(
                "Export as",
                "A name ending in .md, .tex or .holo, or in .svg for the picture",
                |app, name| {
                    if !name.is_empty() {
                        app.export(name);
                    }
                },
            );
        }
        let path = typed_path(name);
        let target = path.clone();
        let is_svg = path.extension().is_some_and(|extension| extension == "svg");
        let svg = self
            .reader
            .picture
            .as_ref()
            .filter(|_| is_svg)
            .map(|picture| picture.svg(self.reader.camera));
        let start = move |app: &mut Self| {
            let (document, path, svg) =
                (app.history.document().clone(), target.clone(), svg.clone());
            app.engine.start_job(move |budget| {
                let written = match svg {
                    Some(svg) => write_safely(&path, &svg),
                    None => export::export(&document, &path, budget),
                };
                written.map_err(Report::into_diagnostic)?;
                Ok(format!("Exported {}", short_name(&path)))
            });
        };
        if path.exists() {
            self.confirm_overwrite(&path, start)
        } else {
            start(self)
        }
    }

    /// Leaves without asking, and without an autosave to offer back.
    pub(in crate::tui) fn quit(&mut self) {
        self.file.saved = self.history.document().clone();
        self.view.draft = self.editor.text();
        self.requests.push(Request::Quit);
    }
}
