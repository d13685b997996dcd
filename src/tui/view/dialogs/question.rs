//! A message, with a key for each possible answer.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::{Effect, Reply, inner_width, open_box};
use crate::tui::state::app::App;
use crate::tui::view::canvas::Canvas;
use crate::tui::view::rows::Row;
use crate::tui::view::theme::Role;

pub(crate) struct Question {
    title: &'static str,
    text: String,
    answers: Vec<(char, &'static str, Effect)>,
}

impl Question {
    pub(crate) fn new(title: &'static str, text: impl Into<String>) -> Self {
        Self {
            title,
            text: text.into(),
            answers: Vec::new(),
        }
    }

    /// Adds an answer: its key, the words beside the key, and what it does.
    pub(crate) fn answer(
        mut self,
        key: char,
        meaning: &'static str,
        effect: impl Fn(&mut App) + 'static,
    ) -> Self {
        self.answers.push((key, meaning, Rc::new(effect)));
        self
    }

    pub(super) fn press(&self, key: &str) -> Reply {
        match self
            .answers
            .iter()
            .find(|answer| key == answer.0.to_string())
        {
            Some((_, _, effect)) => Reply::Run(effect.clone()),
            None if key == ":" => Reply::PassOn,
            None if self.answers.is_empty() => Reply::Close,
            None => Reply::Stay,
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, screen: Rect) {
        let width = inner_width(screen, 62);
        let lines = self.text.lines().map(|line| Row::of(Role::Text, line));
        let mut rows: Vec<_> = lines
            .flat_map(|line| line.wrap(width.into(), 0, canvas.charset))
            .collect();
        let keys = self
            .answers
            .iter()
            .map(|(key, meaning, _)| (key.to_string(), *meaning));
        let escape = (
            "Esc".to_owned(),
            if self.answers.is_empty() {
                "close"
            } else {
                "not now"
            },
        );
        let add = |row: Row, (key, meaning)| {
            row.then(Role::Key, key)
                .then(Role::Text, format!(" {meaning}   "))
        };
        rows.push(Row::default());
        rows.extend(keys.chain([escape]).fold(Row::default(), add).wrap(
            width.into(),
            0,
            canvas.charset,
        ));
        let inside = open_box(canvas, screen, self.title, width, rows.len());
        canvas.rows(inside, &rows);
    }
}
