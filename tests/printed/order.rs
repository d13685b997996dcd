//! What a statement prints depends neither on what else the process computed, nor on its threads.

use crate::generator::{FAMILIES, Generator};
use crate::program;
use crate::random::Random;

/// A string that is shown after each statement, to tell where its text ends.
const SEPARATOR: &str = "end of the value";
const SCRIPTS: u64 = 2;

/// Definitions, and statements that share many roots and angles but do not depend on each other.
fn script(seed: u64) -> (String, Vec<String>) {
    let mut generator = Generator::new(seed);
    let named = generator.case_with_names();
    let mut statements = vec![named.formula.to_string()];
    for family in FAMILIES {
        statements.push(family(&mut generator).to_string());
        // This shows how a scalar is held, which printing might hide.
        statements.push(format!("denominator({})", family(&mut generator)));
    }
    (named.preamble(), statements)
}

/// Runs the statements in the given order, and returns their texts in the original one.
fn texts(
    (preamble, statements): &(String, Vec<String>),
    order: &[usize],
    format: &str,
    threads: usize,
) -> Vec<String> {
    let line = |&index: &usize| format!("{}\n\"{SEPARATOR}\"\n", statements[index]);
    let script = format!("{preamble}{}", order.iter().map(line).collect::<String>());
    let printed = program::run(&script, format, threads);
    let printed = printed.unwrap_or_else(|complaint| panic!("{script}\n{complaint}"));
    let lines: Vec<_> = printed.lines().filter(|line| !line.is_empty()).collect();
    let pieces = lines.split_inclusive(|line| line.contains(SEPARATOR));
    assert_eq!(pieces.clone().count(), statements.len(), "{printed}");
    let mut texts = vec![String::new(); statements.len()];
    for (&index, piece) in order.iter().zip(pieces) {
        texts[index] = piece[..piece.len() - 1].join("\n");
        assert!(!texts[index].is_empty(), "{printed}");
    }
    texts
}

fn check_orders(format: &str, first_seed: u64) {
    let mut compared = 0;
    for seed in first_seed..first_seed + SCRIPTS {
        let script = script(seed);
        let (preamble, statements) = &script;
        let forward: Vec<_> = (0..statements.len()).collect();
        let backward = forward.iter().copied().rev().collect();
        let mut shuffled = forward.clone();
        Random::new(seed).shuffle(&mut shuffled);
        let expected = texts(&script, &forward, format, 1);
        for (order, threads) in [(forward, 2), (backward, 1), (shuffled, 2)] {
            let found = texts(&script, &order, format, threads);
            for ((statement, expected), found) in statements.iter().zip(&expected).zip(found) {
                assert!(
                    *expected == found,
                    "{preamble}{statement}\nprints\n{expected}\n\
                     but with seed {seed}, {threads} threads and the order {order:?}\n{found}"
                );
                compared += 1;
            }
        }
    }
    println!("{compared} texts compared");
    assert!(compared >= 36 * SCRIPTS);
}

#[test]
fn order_and_threads_do_not_change_self_contained_text() {
    check_orders("plain", 100);
}

#[test]
fn order_and_threads_do_not_change_text_in_names() {
    check_orders("pretty", 200);
}
