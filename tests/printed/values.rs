//! Each printed formula, and each substitution, has the value that the generator computed.

use holonomy::{Format, Output, Session};

use crate::generator::{Case, FAMILIES, Family, Generator, RANDOM_POINTS, Sample};
use crate::points::coincidences;
use crate::program;
use crate::readers::{self, Reader, Reading};

const CASES: usize = 16;
/// Plain, Python, LaTeX, pretty, and the three fields of JSON.
const TEXTS: usize = 7;
/// Expanded formulas lose some digits to cancellation.
const TOLERANCE: f64 = 1e-8;

/// What was compared, and what was wrong.
#[derive(Default)]
struct Tally {
    printed_values: usize,
    substituted_values: usize,
    texts_with_where_lines: usize,
    faults: Vec<String>,
}

/// Reads a text and compares it at every sample.
fn compare(reader: Reader, text: &str, samples: &[Sample]) -> Result<Reading, String> {
    let reading = reader(text).map_err(|cause| format!("is unreadable: {cause}\n{text}"))?;
    for (point, expected) in samples {
        let cause = match reading.at(point) {
            Ok(found) if (found - expected).norm() <= TOLERANCE * (1.0 + expected.abs()) => {
                continue;
            }
            Ok(found) => format!("it is {found}"),
            Err(cause) => cause,
        };
        return Err(format!(
            "should be {expected} at {point}, but {cause}\n{text}"
        ));
    }
    Ok(reading)
}

/// The one value that a script shows.
fn evaluate(script: &str) -> Result<Output, String> {
    match Session::from_script(script).evaluate().as_deref() {
        Ok([output]) => Ok(output.clone()),
        Ok(shown) => Err(format!("shows {shown:?}")),
        Err(error) => Err(error.to_string()),
    }
}

fn render(output: &Output, format: Format) -> Result<String, String> {
    output.render(format).map_err(|error| error.to_string())
}

impl Tally {
    fn check_formats(&mut self, case: &Case) -> Result<(), String> {
        let script = format!("{}{}", case.preamble(), case.formula);
        // The program goes first, as only it has a time limit.
        let pretty = program::run(&script, "pretty", 1)?;
        let output = evaluate(&script)?;
        let json: serde_json::Value = serde_json::from_str(&render(&output, Format::Json)?)
            .map_err(|error| error.to_string())?;
        let field = |name: &str| match json[name].as_str() {
            Some(text) => Ok(text.to_owned()),
            None => Err(format!("{json} lacks {name}")),
        };
        let texts: [(&str, Reader, String); TEXTS] = [
            ("plain", readers::plain, render(&output, Format::Plain)?),
            ("python", readers::python, render(&output, Format::Python)?),
            ("latex", readers::latex, render(&output, Format::Latex)?),
            ("pretty", readers::pretty, pretty),
            ("json.plain", readers::plain, field("plain")?),
            ("json.python", readers::python, field("python")?),
            ("json.latex", readers::self_contained_latex, field("latex")?),
        ];
        for (format, reader, text) in texts {
            let reading = compare(reader, &text, &case.samples);
            let reading = reading.map_err(|fault| format!("{format} {fault}"))?;
            self.printed_values += case.samples.len();
            self.texts_with_where_lines += usize::from(reading.has_where_lines());
        }
        Ok(())
    }

    fn check_substitution(&mut self, case: &Case, sample: &Sample) -> Result<(), String> {
        let (preamble, formula, (point, _)) = (case.preamble(), &case.formula, sample);
        let script = format!("{preamble}c = subs({formula}, {point})\nc\nnumerical(c)");
        let printed = program::run(&script, "plain", 1);
        let printed = printed.map_err(|complaint| format!("at {point}: {complaint}"))?;
        let (exact, numerical) = printed.split_once('\n').ok_or("a value is missing")?;
        let checks: [(_, Reader, _); 2] = [
            ("subs", readers::plain, exact),
            ("numerical", readers::approximation, numerical),
        ];
        for (function, reader, text) in checks {
            compare(reader, text, std::slice::from_ref(sample))
                .map_err(|fault| format!("{function} {fault}"))?;
            self.substituted_values += 1;
        }
        Ok(())
    }

    fn record(&mut self, case: &Case, outcome: Result<(), String>) {
        if let Err(fault) = outcome {
            let (preamble, formula) = (case.preamble(), &case.formula);
            self.faults.push(format!("{preamble}{formula}\n{fault}"));
        }
    }

    /// Fails with every fault that was found.
    fn conclude(&self) {
        println!(
            "{} printed values, {} substituted values, {} texts with where lines",
            self.printed_values, self.substituted_values, self.texts_with_where_lines
        );
        assert!(self.faults.is_empty(), "{}", self.faults.join("\n\n"));
    }
}

/// Checks every format at all samples, and `subs` at the first, which is a special point.
fn check(cases: &[Case]) -> Tally {
    let mut tally = Tally::default();
    for case in cases {
        let outcome = tally.check_formats(case);
        let outcome = outcome.and_then(|()| tally.check_substitution(case, &case.samples[0]));
        tally.record(case, outcome);
    }
    tally.conclude();
    // Special points must at least double the random ones.
    assert!(tally.printed_values >= CASES * TEXTS * 2 * RANDOM_POINTS);
    assert!(tally.substituted_values >= 2 * CASES);
    tally
}

fn check_family(seed: u64, family: Family) {
    let mut generator = Generator::new(seed);
    let case = |_| {
        let formula = family(&mut generator);
        generator.case(formula)
    };
    check(&(0..CASES).map(case).collect::<Vec<_>>());
}

#[test]
fn nested_roots_keep_their_values() {
    check_family(1, Generator::nested_roots);
}

#[test]
fn related_roots_keep_their_values() {
    check_family(2, Generator::related_roots);
}

#[test]
fn sums_of_distances_keep_their_values() {
    check_family(3, Generator::distances);
}

#[test]
fn half_angles_and_sums_of_angles_keep_their_values() {
    check_family(4, Generator::angles);
}

#[test]
fn absolute_values_and_signs_keep_their_values() {
    check_family(5, Generator::absolute_values);
}

#[test]
fn mixtures_keep_their_values() {
    check_family(6, Generator::mixture);
}

#[test]
fn formulas_in_names_keep_their_values() {
    let mut generator = Generator::new(7);
    let cases: Vec<_> = (0..CASES).map(|_| generator.case_with_names()).collect();
    // Each case has two texts that may use names, and half of those must.
    assert!(check(&cases).texts_with_where_lines >= CASES);
}

#[test]
fn formulas_are_finite_where_a_conjugate_of_a_divisor_vanishes() {
    let mut generator = Generator::new(8);
    let cases = |coincidence| generator.cases_at(&coincidence);
    check(
        &coincidences()
            .into_iter()
            .flat_map(cases)
            .collect::<Vec<_>>(),
    );
}

#[test]
fn substituting_fractions_gives_the_value() {
    let (mut generator, mut tally) = (Generator::new(9), Tally::default());
    for family in FAMILIES.iter().cycle().take(2 * CASES) {
        let formula = family(&mut generator);
        let case = generator.case(formula);
        let sample = case.samples.last().expect("a random point");
        let outcome = tally.check_substitution(&case, sample);
        tally.record(&case, outcome);
    }
    tally.conclude();
    assert!(tally.substituted_values >= 4 * CASES);
}
