//! Forms that write a declaration, and the form for a step's notes.

use std::sync::Arc;

use crate::language::present::inspect::Item;
use crate::language::{Kind, Value};
use crate::tui::state::app::App;
use crate::tui::view::dialogs::{Choice, Dialog, FormDialog, FormField, Picker};

struct Guide {
    name: &'static str,
    doc: &'static str,
    /// The kinds of object among whose actions it is listed.
    follows: &'static [Kind],
    fields: fn(&App) -> Vec<FormField>,
    /// The statement, with `$1` for the first field and so on.
    template: &'static str,
}

/// What the first three guides declare.
const FIRST_STEPS: [Kind; 3] = [Kind::Manifold, Kind::Chart, Kind::Metric];

const GUIDES: &[Guide] = &[
    Guide {
        name: "manifold",
        doc: "A manifold of some dimension",
        follows: &[],
        fields: |app| {
            vec![
                app.name_field(&["M", "N"]),
                FormField::new("Dimension", "2", "The real dimension"),
            ]
        },
        template: "manifold $1 dim $2",
    },
    Guide {
        name: "chart",
        doc: "Coordinates on a manifold, with their ranges",
        follows: &[Kind::Manifold],
        fields: |app| {
            let manifold = app.likeliest(&[Kind::Manifold]);
            let dimension = manifold.map_or(2, |item| item.size());
            // A name that is used again would be the same function.
            let first = if dimension <= 4 { "x" } else { "x1" };
            let is_free = |primes: &String| !app.is_taken(&format!("{first}{primes}"));
            let primes = (0..)
                .map(|count| "'".repeat(count))
                .find(is_free)
                .unwrap_or_default();
            let coordinate = |index: usize| match dimension {
                ..=4 => format!("{}{primes}", ["x", "y", "z", "w"][index]),
                _ => format!("x{}{primes}", index + 1),
            };
            let coordinates: Vec<_> = (0..dimension).map(coordinate).collect();
            vec![
                app.name_field(&["X", "Y", "Z"]),
                FormField::new(
                    "Manifold",
                    name_of(manifold),
                    "The manifold or subset that it lies on",
                ),
                FormField::new(
                    "Coordinates",
                    coordinates.join(", "),
                    "For a sphere: th in (0, pi), ph in (0, 2*pi)",
                ),
            ]
        },
        template: "chart $1 on $2: $3",
    },
    Guide {
        name: "metric",
        doc: "A metric, from its line element",
        follows: &[Kind::Manifold, Kind::Chart],
        fields: |app| {
            let coordinates = app
                .likeliest(&[Kind::Chart])
                .map(Item::basis)
                .unwrap_or_default();
            let squares: Vec<_> = coordinates
                .iter()
                .map(|name| format!("d{name}^2"))
                .collect();
            vec![
                app.name_field(&["g", "h"]),
                FormField::new(
                    "Line element",
                    squares.join(" + "),
                    "For a sphere: dth^2 + sin(th)^2*dph^2",
                ),
            ]
        },
        template: "metric $1 = $2",
    },
    Guide {
        name: "bundle",
        doc: "A real or complex vector bundle",
        follows: &[Kind::Manifold],
        fields: |app| {
            vec![
                app.name_field(&["E", "L"]),
                FormField::new(
                    "Base",
                    name_of(app.likeliest(&[Kind::Manifold])),
                    "The manifold that it lies over",
                ),
                FormField::new("Rank", "1", "The dimension of a fibre"),
                FormField::new("Field", "complex", "real or complex"),
            ]
        },
        template: "bundle $1 on $2 rank $3 $4",
    },
    Guide {
        name: "frame",
        doc: "A local frame of a bundle",
        follows: &[Kind::Bundle],
        fields: |app| {
            let bundle = app.likeliest(&[Kind::Bundle]);
            let stem = if app.is_taken("e1") { "f" } else { "e" };
            let sections: Vec<_> = (1..=bundle.map_or(1, |item| item.size()))
                .map(|n| format!("{stem}{n}"))
                .collect();
            vec![
                app.name_field(&["F", "G"]),
                FormField::new("Bundle", name_of(bundle), "The bundle that it trivialises"),
                FormField::new(
                    "Chart",
                    name_of(app.likeliest(&[Kind::Chart])),
                    "The chart over whose domain it does so",
                ),
                FormField::new(
                    "Sections",
                    sections.join(", "),
                    "A name for each section of the frame",
                ),
            ]
        },
        template: "frame $1 of $2 on $3: $4",
    },
    Guide {
        name: "tangent frame",
        doc: "A frame of vector fields",
        follows: &[Kind::Chart],
        fields: |app| {
            let chart = app.likeliest(&[Kind::Chart]);
            let coordinates = chart
                .iter()
                .flat_map(|chart| chart.basis().into_iter().zip(1..));
            let vectors: Vec<_> = coordinates
                .map(|(name, n)| format!("e{n} = @{name}"))
                .collect();
            vec![
                app.name_field(&["F", "G"]),
                FormField::new(
                    "Chart",
                    name_of(chart),
                    "The chart in which the vectors are given",
                ),
                FormField::new(
                    "Vectors",
                    vectors.join(", "),
                    "@x is the coordinate vector of x",
                ),
            ]
        },
        template: "frame $1 on $2: $3",
    },
    Guide {
        name: "connection",
        doc: "A connection, from its matrix of 1-forms",
        follows: &[Kind::Bundle, Kind::Frame, Kind::Chart],
        fields: |app| {
            let frame = app.likeliest(&[Kind::Frame, Kind::Chart]);
            let rank = frame.map_or(1, |item| item.basis().len());
            let row = format!("[{}]", vec!["0"; rank].join(", "));
            vec![
                app.name_field(&["nabla"]),
                FormField::new(
                    "Frame",
                    name_of(frame),
                    "A frame, or a chart for its coordinate frame",
                ),
                FormField::new(
                    "Forms",
                    format!("[{}]", vec![row; rank].join(", ")),
                    "Rows of 1-forms, such as [[I*x*dy]]",
                ),
            ]
        },
        template: "connection $1 in $2 = $3",
    },
];

fn name_of(item: Option<&Item>) -> String {
    item.and_then(|item| item.name.clone()).unwrap_or_default()
}

impl Guide {
    fn choice(&'static self, label: String) -> Choice {
        Choice::new(label, self.doc, |app| self.open(app))
    }

    fn open(&'static self, app: &mut App) {
        let write = |values: &[String]| {
            let numbered = values.iter().zip(1..);
            numbered.fold(self.template.to_owned(), |text, (value, n)| {
                text.replacen(&format!("${n}"), value, 1)
            })
        };
        let form = FormDialog::new(
            format!("New {}", self.name),
            (self.fields)(app),
            move |app, values| app.run_statement(write(values)),
        );
        app.dialog = Some(Dialog::Form(form.writing(write)));
    }
}

impl App {
    /// The selected object if it is of one of these kinds, or else the newest that is.
    fn likeliest(&self, kinds: &[Kind]) -> Option<&Item> {
        let fits = |item: &&Item| {
            item.value
                .as_ref()
                .is_some_and(|value| kinds.contains(&value.kind()))
        };
        let newest = || {
            self.inventory
                .iter()
                .filter(fits)
                .max_by_key(|item| item.age)
        };
        self.selected_item().filter(fits).or_else(newest)
    }

    fn is_taken(&self, name: &str) -> bool {
        self.world.env.get(name).is_some()
    }

    fn name_field(&self, usual: &[&str]) -> FormField {
        let numbered = (2..).map(|number| format!("{}{number}", usual[0]));
        let mut names = usual.iter().map(|name| name.to_string()).chain(numbered);
        FormField::new(
            "Name",
            names.find(|name| !self.is_taken(name)).unwrap_or_default(),
            "What to call it",
        )
    }

    pub(super) fn show_guides(&mut self, wanted: &str) {
        match GUIDES.iter().find(|guide| guide.name == wanted) {
            Some(guide) => guide.open(self),
            None => {
                let choices = GUIDES
                    .iter()
                    .map(|guide| guide.choice(guide.name.into()))
                    .collect();
                // The first thing that is still missing is the likeliest to be wanted.
                let missing = FIRST_STEPS
                    .iter()
                    .position(|&kind| self.likeliest(&[kind]).is_none());
                self.dialog = Some(Dialog::Picker(
                    Picker::new("New", choices).starting_at(missing.unwrap_or(0)),
                ));
            }
        }
    }

    pub(super) fn guides_for(&self, value: &Value) -> impl Iterator<Item = Choice> {
        let guides = GUIDES
            .iter()
            .filter(|guide| guide.follows.contains(&value.kind()));
        guides.map(|guide| guide.choice(format!("New {}", guide.name)))
    }

    pub(super) fn edit_notes(&mut self) {
        let index = self.step;
        let Some(step) = self.steps().get(index) else {
            return self.warn("There is no step to put notes on");
        };
        let fields = vec![
            FormField::new(
                "Title",
                &step.title,
                "Shown above the step and in the index",
            ),
            FormField::new(
                "Prose",
                &step.prose,
                "$x^2$ is typeset, `code` is not; Ctrl-J starts a new line",
            )
            .tall(),
            FormField::new(
                "Hide result",
                if step.hidden { "yes" } else { "no" },
                "yes: a lecture shows it after one more key",
            ),
            FormField::new(
                "Answer",
                &step.answer,
                "An expression, which makes the step an exercise",
            ),
        ];
        let form = FormDialog::new(
            format!("Notes of step {}", index + 1),
            fields,
            move |app, values| {
                app.edit(format!("the notes of step {}", index + 1), |document| {
                    if let (Some(step), [title, prose, hidden, answer]) =
                        (document.steps.get_mut(index), values)
                    {
                        let step = Arc::make_mut(step);
                        (step.title, step.prose, step.answer) =
                            (title.clone(), prose.clone(), answer.clone());
                        step.hidden = hidden.starts_with(['y', 'Y']);
                    }
                });
            },
        );
        self.dialog = Some(Dialog::Form(form));
    }

    pub(super) fn retitle(&mut self, title: &str) {
        let set = |app: &mut Self, title: &str| {
            app.edit("the change of title".into(), |document| {
                title.clone_into(&mut document.title)
            });
        };
        match title {
            "" => self.prompt("Title", "The title of the whole session", set),
            _ => set(self, title),
        }
    }
}
