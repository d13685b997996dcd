use super::*;
use crate::session::files::bundled;

const LESSON: &str = "\
## Setting
# A circle of radius $rho$.
manifold M dim 1
chart X on M: t
## Secret
#: hidden
6*7
## Exercise
# Differentiate $sin(t)^2$.
#: answer 2*sin(t)*cos(t)
";

#[test]
fn every_bundled_lecture_is_walked_to_its_end_and_back() {
    for source in bundled::lectures() {
        let mut bench = Bench::start(Some(source), Settings::default());
        bench.press("L");
        while !bench.screen().contains("That was the last step") {
            bench.lacks("error:").lacks("$").press("<Space>");
        }
        let last = bench.app.steps().last().unwrap().clone();
        assert!(
            last.source.contains("assert "),
            "{} does not end in a checked result",
            last.title
        );
        assert!(
            bench
                .app
                .engine
                .ledger
                .entries()
                .iter()
                .all(|entry| entry.outcome.error().is_none())
        );
        for index in (0..bench.app.steps().len()).rev() {
            let step = bench.app.steps()[index].clone();
            assert_eq!(bench.app.step, index);
            if !step.answer.is_empty() {
                bench
                    .press(&format!("<Enter>{}<Enter>", step.answer))
                    .shows("Correct");
            }
            bench.press("<Left>");
        }
    }
}

#[test]
fn the_panes_follow_the_step_and_a_hidden_result_waits() {
    let mut bench = Bench::on(&format!("## Start\n# Nothing yet.\n{LESSON}"));
    bench.press("L").shows("1/4").lacks("+M");
    bench.press("<Space>").shows("+M").shows("radius ρ");
    bench
        .press("<Space>")
        .lacks("+M")
        .lacks("42")
        .press("<Space>")
        .shows("42")
        .shows("3/4");
    bench.press("tSetting<Enter>").shows("2/4");
}

#[test]
fn an_exercise_takes_any_equal_spelling_and_nothing_else() {
    let mut bench = Bench::on(LESSON);
    bench.press("L<End>").lacks("2*sin(t)*cos(t)");
    bench.press("<Enter>cos(t)^2<Enter>").shows("Not equal");
    bench.press("<Enter>sin(2*t)<Enter>").shows("Correct");
    bench.press("s").shows("2*sin(t)*cos(t)");
    assert!(!bench.app.is_modified());
}

#[test]
fn what_is_tried_live_is_kept_or_dropped() {
    let mut bench = Bench::on(LESSON);
    bench
        .press("Li100 + 23<Enter><Esc>")
        .shows("123")
        .press("<Space>d")
        .shows("Secret");
    assert!(!bench.app.is_modified());
    bench
        .press("i1 + 1<Enter><Esc>K<Space>")
        .shows("Differentiate");
    assert_eq!(bench.sources()[2], "1 + 1");
}

#[test]
fn the_arrows_turn_a_surface_and_it_exports_as_seen() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::on("use S2\nplot(embedding)");
    let before = bench.screen();
    let mut export = |keys: &str, name: &str| {
        let path = folder.path().join(name);
        bench
            .press(&format!("{keys}:export {}<Enter>", path.display()))
            .shows("Exported");
        std::fs::read_to_string(path).unwrap()
    };
    assert_ne!(export("", "usual.svg"), export("<Up>", "tilted.svg"));
    assert_ne!(bench.press("<Esc>").screen(), before);
    assert_eq!(bench.press("<Down>").screen(), before);
}
