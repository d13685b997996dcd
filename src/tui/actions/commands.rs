//! The one table of commands. It feeds the keys, the palette, the hints, the help and `docs/keys.md`.

use std::rc::Rc;

use super::navigation::FAR;
use crate::tui::state::app::{App, Pane, Request};

/// Where a command's keys apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Everywhere,
    Editor,
    Panes,
    Steps,
    Objects,
    Connection,
    Search,
    Solid,
    Turning,
    Lecture,
    Exercise,
    Trial,
}

impl Scope {
    pub(in crate::tui) fn title(self) -> &'static str {
        match self {
            Self::Everywhere => "Everywhere",
            Self::Editor => "In the editor",
            Self::Panes => "In any pane",
            Self::Steps => "In Results and Steps",
            Self::Objects => "In Atlas, Bundles and Frames",
            Self::Connection => "In Connection forms",
            Self::Search => "After a search",
            Self::Solid => "On a picture in space",
            Self::Turning => "Turning a picture",
            Self::Lecture => "In a lecture",
            Self::Exercise => "On an exercise",
            Self::Trial => "After trying something in a lecture",
        }
    }
}

pub(crate) struct Command {
    /// Keys, separated by spaces.
    pub keys: &'static str,
    /// Names for the palette, separated by spaces.
    pub names: &'static str,
    /// A word for the hint bar, if the command belongs there.
    pub hint: &'static str,
    pub doc: &'static str,
    /// Takes what followed the name in the palette.
    pub run: fn(&mut App, &str),
}

const fn command(
    keys: &'static str,
    names: &'static str,
    hint: &'static str,
    doc: &'static str,
    run: fn(&mut App, &str),
) -> Command {
    Command {
        keys,
        names,
        hint,
        doc,
        run,
    }
}

#[rustfmt::skip]
pub(in crate::tui) const COMMANDS: &[(Scope, &[Command])] = &[
    (Scope::Everywhere, &[
        command("F1", "", "", "Search the help", |app, _| app.show_help("")),
        command("Ctrl-C", "stop", "", "Stop the running computation, or clear the editor", |app, _| app.interrupt()),
        command("Ctrl-S", "", "", "Save the session", |app, _| app.save("", false, Rc::new(|_| ()))),
        command("Ctrl-Z", "suspend", "", "Go back to the shell until fg", |app, _| app.requests.push(Request::Suspend)),
        command("Ctrl-L", "redraw", "", "Draw the whole screen again", |app, _| app.requests.push(Request::Redraw)),
    ]),
    (Scope::Editor, &[
        command("Enter", "", "run", "Run the text, or start a new line if it is unfinished", |app, _| if !app.editor.continue_line() { app.submit() }),
        command("Esc", "", "leave", "Leave the editor", |app, _| if app.editor.menu.take().is_none() { app.leave_editor() }),
        command("Tab", "", "complete", "Complete a name, or turn \\theta into θ", |app, _| app.editor.complete(&app.world.env, false)),
        command("Shift-Tab", "", "", "Take the previous completion", |app, _| app.editor.complete(&app.world.env, true)),
        command("Ctrl-J", "", "new line", "Start a new line", |app, _| app.editor.paste("\n")),
        command("Up", "", "history", "Go up a line, or to an earlier statement", |app, _| app.editor.move_vertically(true)),
        command("Down", "", "", "Go down a line, or to a later statement", |app, _| app.editor.move_vertically(false)),
        command("PageUp", "", "", "Scroll the results up", |app, _| app.scroll(-8)),
        command("PageDown", "", "", "Scroll the results down", |app, _| app.scroll(8)),
    ]),
    (Scope::Panes, &[
        command("i", "type", "type", "Type a statement in the editor", |app, _| app.focus_on(Pane::Editor)),
        command("n", "new", "new", "Make a manifold, chart, bundle, frame, metric or connection with a form", |app, what| app.show_guides(what)),
        command("a", "actions", "", "List what can be done with the selected object or result", |app, _| app.show_actions()),
        command("u", "undo", "undo", "Undo the last change", |app, _| app.undo()),
        command("U", "redo", "", "Redo what was undone", |app, _| app.redo()),
        command("Tab", "", "pane", "Go to the next pane", |app, _| app.cycle_focus(1)),
        command("Shift-Tab", "", "", "Go to the previous pane", |app, _| app.cycle_focus(-1)),
        command("1", "atlas", "", "Go to Atlas", |app, _| app.focus_on(Pane::NUMBERED[0])),
        command("2", "bundles", "", "Go to Bundles", |app, _| app.focus_on(Pane::NUMBERED[1])),
        command("3", "frames", "", "Go to Frames", |app, _| app.focus_on(Pane::NUMBERED[2])),
        command("4", "steps", "", "Go to Steps", |app, _| app.focus_on(Pane::NUMBERED[3])),
        command("5", "results", "", "Go to Results", |app, _| app.focus_on(Pane::NUMBERED[4])),
        command("6", "connection", "", "Go to Connection forms", |app, _| app.focus_on(Pane::NUMBERED[5])),
        command("7", "algebras", "", "Go to Algebras", |app, _| app.focus_on(Pane::NUMBERED[6])),
        command("j Down", "", "", "Move down", |app, _| app.move_down(1)),
        command("k Up", "", "", "Move up", |app, _| app.move_down(-1)),
        command("h Left", "", "", "Move left", |app, _| app.move_right(-1)),
        command("l Right", "", "", "Move right", |app, _| app.move_right(1)),
        command("PageDown Ctrl-D", "", "", "Move down a page", |app, _| app.page_down(1)),
        command("PageUp Ctrl-U", "", "", "Move up a page", |app, _| app.page_down(-1)),
        command("g Home", "", "", "Go to the top", |app, _| app.move_down(-FAR)),
        command("G End", "", "", "Go to the bottom", |app, _| app.move_down(FAR)),
        command("z", "zoom", "zoom", "Fill the screen with this pane, or stop doing so", |app, _| app.zoomed = !app.zoomed),
        command("Esc", "", "", "End a search or a zoom, or go back to the results", |app, _| app.back_out()),
        command("/", "search", "", "Search the result, the steps and this pane", |app, text| match text {
            "" => app.prompt("Search", "Text or a name, such as theta", App::search),
            _ => app.search(text),
        }),
        command("f", "frame", "frame", "Choose the chart or frame in which to express results", |app, name| match name {
            "" => app.show_frames(),
            _ => app.choose_frame(name),
        }),
        command("v", "notation", "", "Switch between factored, expanded, linear and LaTeX", |app, _| app.cycle_notation()),
        command("y", "copy", "", "Copy the result in the notation shown, by OSC 52", |app, _| app.copy()),
        command("w", "working", "", "Show or hide how the result was reached", |app, _| app.toggle_working()),
        command("r", "rerun", "", "Run stopped and failed steps again", |app, _| app.engine.retry()),
        command("t", "index goto", "", "Go to a step by title or number", |app, number| match number.parse::<usize>() {
            Ok(number) => app.go_to(number.saturating_sub(1)),
            Err(_) => app.show_index(),
        }),
        command("L", "lecture", "", "Start or end a walkthrough of the steps", |app, _| app.toggle_lecture()),
        command("o", "open e", "", "Open FILE, or pick a recent or bundled session", |app, name| app.open(name, false)),
        command("", "revert e!", "", "Open FILE or this file again, dropping unsaved changes", |app, name| app.open(name, true)),
        command("", "save w", "", "Save the session, or save it as FILE", |app, name| app.save(name, false, Rc::new(|_| ()))),
        command("", "overwrite w!", "", "Save without asking about the file on disk", |app, name| app.save(name, true, Rc::new(|_| ()))),
        command("", "export", "", "Write FILE as Markdown, LaTeX, a script or SVG", App::export),
        command("", "clear", "", "Start an empty session", |app, _| app.unless_unsaved(App::new_session)),
        command("", "title", "", "Give the session a TITLE", App::retitle),
        command("", "theme", "", "Change to the theme NAME", App::choose_theme),
        command("", "mouse", "", "Turn the mouse on or off", |app, _| app.toggle_mouse()),
        command("q", "quit q", "", "Quit, asking about unsaved changes", |app, _| app.unless_unsaved(App::quit)),
        command("", "save-quit wq x", "", "Save and quit", |app, name| app.save(name, false, Rc::new(App::quit))),
        command("", "abandon q!", "", "Quit, dropping unsaved changes", |app, _| app.quit()),
        command(":", "", "", "Open the palette of commands", |app, _| app.show_palette()),
        command("?", "help", "", "Search the help", App::show_help),
    ]),
    (Scope::Steps, &[
        command("Enter", "", "actions", "List what can be done with the result", |app, _| app.show_actions()),
        command("e", "edit", "edit", "Edit the step", |app, _| app.edit_step()),
        command("I", "insert", "", "Insert a step before this one", |app, _| app.insert_step()),
        command("d Delete", "delete", "", "Delete the step", |app, _| app.delete_step()),
        command("x", "disable", "", "Disable the step, or enable it", |app, _| app.toggle_step()),
        command("K", "move-up", "", "Move the step up", |app, _| app.move_step(-1)),
        command("J", "move-down", "", "Move the step down", |app, _| app.move_step(1)),
        command("m", "notes", "", "Give the step a title, prose, a hidden result or an exercise", |app, _| app.edit_notes()),
    ]),
    (Scope::Objects, &[
        command("Enter", "", "actions", "List what can be done with the object", |app, _| app.show_actions()),
        command("Space", "", "express in", "Express results in this chart or frame", |app, _| app.choose_selected_frame()),
        command("e", "", "edit", "Edit the step that defined the object", |app, _| app.edit_step()),
    ]),
    (Scope::Connection, &[
        command("Space", "curvature", "ω/Ω", "Switch between the connection forms ω and the curvature forms Ω", |app, _| app.grid.curvature = !app.grid.curvature),
        command("e Enter", "", "edit", "Edit the selected connection form", |app, _| app.edit_entry()),
        command("c", "next-connection", "next", "Show the next connection or metric", |app, _| app.cycle_connection()),
    ]),
    (Scope::Search, &[
        command("n", "", "next match", "Go to the next match", |app, _| app.find_next(1)),
        command("N", "", "previous", "Go to the previous match", |app, _| app.find_next(-1)),
    ]),
    (Scope::Solid, &[
        command("p", "turn", "turn", "Let the arrows turn the picture, as they do anyway outside a lecture", |app, _| app.toggle_turning()),
    ]),
    (Scope::Turning, &[
        command("Left", "", "", "Turn the picture to the left", |app, _| app.turn(1, 0)),
        command("Right", "", "turn (any arrow)", "Turn the picture to the right", |app, _| app.turn(-1, 0)),
        command("Up", "", "", "Tilt the picture up", |app, _| app.turn(0, -1)),
        command("Down", "", "", "Tilt the picture down", |app, _| app.turn(0, 1)),
        command("p", "", "", "Give the arrows back to the lecture", |app, _| app.toggle_turning()),
    ]),
    (Scope::Lecture, &[
        command("Space PageDown", "", "on", "Show the rest of the step, its hidden result, or the next step", |app, _| app.go_forward()),
        command("Right", "", "", "Show the hidden result, or the next step", |app, _| { app.reader.row = app.reader.last_row; app.go_forward() }),
        command("Left PageUp Backspace", "", "back", "Go back a step", |app, _| app.go_back()),
        command("Home", "", "", "Go to the first step", |app, _| app.go_to(0)),
        command("End", "", "", "Go to the last step", |app, _| app.go_to(app.steps().len().saturating_sub(1))),
        command("t", "", "index", "Show the index", |app, _| app.show_index()),
        command("w", "", "working", "Show or hide how the result was reached", |app, _| app.toggle_working()),
        command("i", "", "try", "Try a statement after this step", |app, _| app.focus_on(Pane::Editor)),
        command("L", "", "leave", "End the walkthrough", |app, _| app.toggle_lecture()),
    ]),
    (Scope::Exercise, &[
        command("Enter", "", "answer", "Type an answer, which is checked by exact equality", |app, _| app.begin_answer()),
        command("s", "", "solution", "Show the solution", |app, _| app.reveal()),
    ]),
    (Scope::Trial, &[
        command("K", "", "keep", "Keep what you tried", |app, _| app.keep_trial()),
        command("D", "", "drop", "Drop what you tried", |app, _| app.drop_trial()),
    ]),
];

pub(in crate::tui) fn all() -> impl Iterator<Item = (Scope, &'static Command)> {
    COMMANDS
        .iter()
        .flat_map(|(scope, commands)| commands.iter().map(|command| (*scope, command)))
}

fn within(scopes: &[Scope]) -> impl Iterator<Item = &'static Command> {
    scopes
        .iter()
        .flat_map(|scope| all().filter(|entry| entry.0 == *scope).map(|entry| entry.1))
}

/// The first scope that binds the key wins.
pub(super) fn bound_to(key: &str, scopes: &[Scope]) -> Option<&'static Command> {
    within(scopes).find(|command| command.keys.split_whitespace().any(|bound| bound == key))
}

pub(in crate::tui) fn named(name: &str) -> Option<&'static Command> {
    all()
        .map(|entry| entry.1)
        .find(|command| command.names.split_whitespace().any(|known| known == name))
}

impl Command {
    pub(super) fn first_key(&self) -> &'static str {
        self.keys.split(' ').next().unwrap_or_default()
    }

    /// Every way to give the command: its keys, then its names after a colon.
    pub(in crate::tui) fn spellings(&self) -> Vec<String> {
        let names = self.names.split_whitespace().map(|name| format!(":{name}"));
        self.keys
            .split_whitespace()
            .map(str::to_owned)
            .chain(names)
            .collect()
    }
}

impl App {
    /// The scopes in force, narrowest first.
    pub(super) fn scopes(&self) -> Vec<Scope> {
        let own = match self.focus {
            Pane::Editor => return vec![Scope::Editor],
            Pane::Shelf(_) => Scope::Objects,
            Pane::Steps | Pane::Results => Scope::Steps,
            Pane::Connection => Scope::Connection,
        };
        let lecturing = self.lecture.is_some() && own == Scope::Steps;
        let solid = self.focus == Pane::Results
            && self
                .reader
                .picture
                .as_ref()
                .is_some_and(|picture| picture.is_solid());
        let optional = [
            (Scope::Turning, solid && (self.reader.turning || !lecturing)),
            (Scope::Solid, solid),
            (Scope::Search, self.reader.search.is_some()),
            (Scope::Trial, self.is_on_trial()),
            (Scope::Exercise, lecturing && self.is_on_exercise()),
            (Scope::Lecture, lecturing),
        ];
        let optional = optional
            .into_iter()
            .filter(|scope| scope.1)
            .map(|scope| scope.0);
        optional.chain([own, Scope::Panes]).collect()
    }

    /// The keys worth a hint here, with a word for each.
    pub(in crate::tui) fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let scopes = self.scopes();
        let in_force = |command: &&Command| {
            bound_to(command.first_key(), &scopes)
                .is_some_and(|bound| std::ptr::eq(bound, *command))
        };
        let hinted = within(&scopes)
            .filter(|command| !command.hint.is_empty())
            .filter(in_force);
        hinted
            .map(|command| (command.first_key(), command.hint))
            .collect()
    }

    /// Runs `w notes.ron` and the like.
    pub(in crate::tui) fn run_line(&mut self, line: &str) {
        let (name, argument) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        match named(name) {
            Some(command) => (command.run)(self, argument.trim()),
            None if name.parse::<usize>().is_ok() => self.run_line(&format!("goto {name}")),
            None => self.warn(format!("There is no command {name}; : lists them")),
        }
    }
}
