use std::sync::Arc;

use proptest::prelude::*;

use super::files::ron_file::SessionFile;
use super::files::{script, storage};
use super::*;
use crate::budget::Budget;
use crate::typeset::Charset;

fn steps(sources: &[&str]) -> Vec<Arc<Step>> {
    sources
        .iter()
        .map(|source| {
            Arc::new(Step {
                source: source.to_string(),
                ..Step::default()
            })
        })
        .collect()
}

/// Brings the ledger up to date, and returns the sources that had to be evaluated.
fn settle(ledger: &mut Ledger, sources: &[&str]) -> Vec<String> {
    let steps = steps(sources);
    let mut evaluated = Vec::new();
    while let Some((world, source)) = ledger.advance(&steps) {
        ledger.record(
            &world,
            source,
            Ok(world.env.evaluate(source, &Budget::default())),
        );
        evaluated.push(source.to_owned());
    }
    evaluated
}

fn failures(ledger: &Ledger) -> Vec<bool> {
    ledger
        .entries()
        .iter()
        .map(|entry| entry.outcome.error().is_some())
        .collect()
}

#[test]
fn only_what_depends_on_a_change_is_recomputed() {
    let mut ledger = Ledger::default();
    let before = [
        "a = 1",
        "b = 2",
        "c = a + 1",
        "assert b == 2",
        "assert c == 2",
    ];
    let after = [
        "a = 5",
        "b = 2",
        "c = a + 1",
        "assert b == 2",
        "assert c == 2",
    ];
    settle(&mut ledger, &before);
    assert_eq!(
        settle(&mut ledger, &after),
        ["a = 5", "c = a + 1", "assert c == 2"]
    );
    assert_eq!(failures(&ledger), [false, false, false, false, true]);
    assert!(settle(&mut ledger, &before).is_empty());
}

#[test]
fn a_broken_step_heals_when_what_it_missed_is_defined() {
    let mut ledger = Ledger::default();
    settle(&mut ledger, &["b = a + 1", "7"]);
    assert_eq!(failures(&ledger), [true, false]);
    assert_eq!(
        settle(&mut ledger, &["a = 1", "b = a + 1", "7"]),
        ["a = 1", "b = a + 1"]
    );
    assert_eq!(failures(&ledger), [false; 3]);
}

#[test]
fn a_repeated_declaration_makes_a_new_object() {
    let twice = ["manifold M dim 1", "manifold M dim 1"];
    assert_eq!(settle(&mut Ledger::default(), &twice), twice);
}

#[test]
fn format_version_1_still_opens() {
    let file = SessionFile::parse("", include_str!("../../tests/fixtures/version_1.ron")).unwrap();
    let document = file.document();
    assert_eq!(
        (document.title.as_str(), document.steps.len()),
        ("The unit sphere", 6)
    );
    assert_eq!(document.steps[0].title, "A chart");
    assert!(document.steps[3].disabled && document.steps[4].hidden);
    assert_eq!(document.steps[5].answer, "sin(th)^2");
    assert_eq!(
        (file.view.step, file.view.notation),
        (2, Notation::Expanded)
    );
    assert_eq!(script::parse(&script::write(&document)), document);
}

#[test]
fn bad_ron_is_placed_and_a_newer_version_is_named() {
    let complaint = |text| {
        SessionFile::parse("s.ron", text)
            .err()
            .unwrap()
            .lines(Charset::Unicode)
            .join("\n")
    };
    assert!(complaint("(\n  version: 1,\n  steps: [(source: 3)],\n)").contains("s.ron:3:"));
    assert!(complaint("(version: 1, stpes: [])").contains("stpes"));
    assert!(complaint("(version: 2, cells: {})").contains("format version 2"));
}

#[test]
fn a_script_is_cut_at_statements_until_its_first_heading() {
    let text = "# One.\na = 1; b = 2 # two\nc = (a +\n b)\n\n## Sum\n# Add them.\n#: hidden\nd = a\n# again\nd + b\n";
    let document = script::parse(text);
    let parts = document
        .steps
        .iter()
        .map(|step| (&*step.title, &*step.prose, &*step.source, step.hidden));
    assert_eq!(
        parts.collect::<Vec<_>>(),
        [
            ("", "One.", "a = 1; b = 2 # two", false),
            ("", "", "c = (a +\n b)", false),
            ("Sum", "Add them.", "d = a\n# again\nd + b", true),
        ]
    );
}

#[test]
fn every_usual_encoding_reads_alike() {
    let clean = "# Möbius\nx = 1\n";
    let windows = "# Möbius\r\nx\u{a0}= 1\r\n";
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{windows}");
    let variants = [
        marked.as_bytes().to_vec(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(windows, u16::to_le_bytes),
        windows.chars().map(|letter| letter as u8).collect(),
    ];
    for bytes in variants {
        assert_eq!(storage::decode(&bytes).as_deref(), Some(clean));
    }
    assert_eq!(storage::decode(b"\x7fELF\x02\x01\0\0 and so on"), None);
}

#[test]
fn a_failed_save_leaves_the_file_and_a_changed_file_is_noticed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let binding = save_document(&path, &Document::default(), &ViewState::default()).unwrap();
    assert!(!binding.would_overwrite(1));
    std::fs::write(&path, "theirs").unwrap();
    assert!(binding.would_overwrite(1));

    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert!(write_safely(&path, "ours").is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "theirs");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn an_autosave_is_offered_only_once_its_owner_has_gone() {
    let folder = tempfile::tempdir().unwrap();
    let [mut owner, other] = [(); 2].map(|()| StateFolder::at(folder.path().to_owned()));
    let document = script::parse("a = 1");
    owner
        .autosave(&document, &ViewState::default(), None)
        .unwrap();
    assert!(other.orphans().is_empty());
    drop(owner);
    let orphans = other.orphans();
    assert_eq!(orphans[0].document, document);
    orphans[0].discard();
    assert!(other.orphans().is_empty());
}

fn any_step() -> impl Strategy<Value = Step> {
    let text = || r##"[a-c "#\\\n\t\x1bθ']{0,12}"##;
    (text(), text(), text(), text(), any::<(bool, bool)>()).prop_map(
        |(title, prose, source, answer, (hidden, disabled))| Step {
            title,
            prose,
            source,
            answer,
            hidden,
            disabled,
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn saving_then_loading_is_the_identity(steps in prop::collection::vec(any_step(), 0..4)) {
        let document = Document { title: "T".into(), steps: steps.into_iter().map(Arc::new).collect() };
        let text = SessionFile::new(&document, &ViewState::default()).text().unwrap();
        let text = storage::decode(text.as_bytes()).unwrap();
        prop_assert_eq!(SessionFile::parse("", &text).unwrap().document(), document);
    }

    #[test]
    fn as_many_undos_as_edits_restore_the_session(edits in prop::collection::vec((any_step(), 0..9_usize), 0..12)) {
        let original = script::parse("a = 1\nb = 2");
        let mut history = History::new(original.clone());
        let count = edits.len();
        for (step, place) in edits {
            history.edit(String::new(), |document| match place % (document.steps.len() + 1) {
                place if step.hidden && place > 0 => drop(document.steps.remove(place - 1)),
                place => document.steps.insert(place, Arc::new(step)),
            });
        }
        let edited = history.document().clone();
        (0..count).for_each(|_| assert!(history.undo().is_some()));
        prop_assert_eq!(history.document(), &original);
        while history.redo().is_some() {}
        prop_assert_eq!(history.document(), &edited);
    }
}
