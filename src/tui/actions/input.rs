//! Sends each key, paste and click to whatever should have it.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::commands::{self, Scope};
use crate::tui::state::app::{App, Pane};
use crate::tui::view::panes::list::first_visible;

/// A key's name as the table of commands spells it.
pub(in crate::tui) fn key_name(key: KeyEvent) -> String {
    match key.code {
        KeyCode::Char(letter) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            format!("Ctrl-{}", letter.to_ascii_uppercase())
        }
        KeyCode::Char(' ') => "Space".into(),
        KeyCode::Char(letter) => letter.into(),
        KeyCode::F(number) => format!("F{number}"),
        KeyCode::BackTab => "Shift-Tab".into(),
        other => format!("{other:?}"),
    }
}

impl App {
    /// Acts on one key, paste or mouse event.
    pub(in crate::tui) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            // Over a slow link, Esc and the key after it arrive as one Alt key.
            Event::Key(mut key)
                if key.modifiers.difference(KeyModifiers::SHIFT) == KeyModifiers::ALT =>
            {
                key.modifiers.remove(KeyModifiers::ALT);
                self.press(KeyCode::Esc.into());
                self.press(key);
            }
            Event::Key(key) => self.press(key),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse) if self.dialog.is_none() => self.point(mouse),
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.status = None;
        let name = key_name(key);
        let everywhere = commands::bound_to(&name, &[Scope::Everywhere]);
        if everywhere.is_none() && self.dialog.is_some() && self.press_in_dialog(key, &name) {
            return;
        }
        match everywhere.or_else(|| commands::bound_to(&name, &self.scopes())) {
            Some(command) => (command.run)(self, ""),
            None if self.focus == Pane::Editor => self.editor.type_key(key),
            None => {}
        }
    }

    fn paste(&mut self, text: &str) {
        if !self.paste_in_dialog(text) {
            self.focus_on(Pane::Editor);
            self.editor.paste(text);
        }
    }

    /// Acts on a click or a turn of the wheel.
    fn point(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        let Some(&(pane, area)) = self.areas.iter().find(|(_, area)| area.contains(position))
        else {
            return;
        };
        let list = match pane {
            Pane::Shelf(shelf) => Some((self.shelf_row(shelf), self.shelf(shelf).count())),
            Pane::Steps => Some((self.step, self.steps().len())),
            _ => None,
        };
        let by = match (mouse.kind, list) {
            (MouseEventKind::ScrollDown, _) => 1,
            (MouseEventKind::ScrollUp, _) => -1,
            (MouseEventKind::Down(_), Some((selected, length))) => {
                let first = first_visible(selected, length, area.height.saturating_sub(2).into());
                (first + usize::from(mouse.row.saturating_sub(area.y + 1))) as isize
                    - selected as isize
            }
            (MouseEventKind::Down(_), None) => 0,
            _ => return,
        };
        if self.focus == Pane::Editor && pane != Pane::Editor {
            self.leave_editor();
        }
        self.focus_on(pane);
        self.move_down(by);
    }
}
