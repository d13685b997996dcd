use std::f64::consts::{PI, TAU};

use super::*;
use crate::typeset::Charset;

fn picture(axes: &[&str], marks: Vec<Mark>) -> Picture {
    Picture {
        axes: axes.iter().map(|name| name.to_string()).collect(),
        window: [None; 2],
        to_scale: axes.len() == 3,
        marks,
    }
}

#[test]
fn a_rising_line_goes_from_corner_to_corner() {
    let line = picture(
        &["x", "y"],
        vec![Mark::Line(Ink::Series(0), vec![[0.0; 3], [8.0, 2.0, 0.0]])],
    );
    let rows = line.cells(18, 7, Camera::default(), Charset::Ascii);
    let rows: Vec<String> = rows
        .iter()
        .map(|row| row.iter().map(|cell| cell.0).collect())
        .collect();
    let expected = [
        "        y",
        "       2+      **",
        "        |    **  ",
        "        |  **    ",
        "       0+**      ",
        "        +--------",
        "         0  x   8",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn a_sphere_is_round_and_hides_its_far_side() {
    let spot = |row: u8, column: u8| {
        let (theta, phi) = (PI * f64::from(row) / 40.0, TAU * f64::from(column) / 40.0);
        [
            theta.sin() * phi.cos(),
            theta.sin() * phi.sin(),
            theta.cos(),
        ]
    };
    let mesh = (0..=40)
        .map(|row| (0..=40).map(|column| spot(row, column)).collect())
        .collect();
    let dots = [
        Mark::Dot([1.0, 0.0, 0.0], "near".into()),
        Mark::Dot([-1.0, 0.0, 0.0], "far".into()),
    ];
    let sphere = picture(
        &["X", "Y", "Z"],
        [vec![Mark::Surface(mesh)], dots.into()].concat(),
    );
    let seen = |around| {
        let flat = sphere.flatten(Camera { around, above: 0 }, [100.0; 2]);
        flat.labels
            .iter()
            .filter(|label| label.dotted)
            .map(|label| label.text)
            .collect::<Vec<_>>()
    };
    assert_eq!((seen(0), seen(180)), (vec!["near"], vec!["far"]));

    let flat = sphere.flatten(Camera::default(), [100.0; 2]);
    let unit = flat.size[0] / (flat.window[0][1] - flat.window[0][0]);
    let outline: Vec<_> = flat
        .strokes
        .iter()
        .filter(|stroke| stroke.0 == Ink::Outline)
        .flat_map(|stroke| &stroke.1)
        .collect();
    let radius =
        |[x, y]: &[f64; 2]| (x / unit + flat.window[0][0]).hypot(y / unit + flat.window[1][0]);
    assert!(
        outline.len() > 100
            && outline
                .iter()
                .all(|place| (radius(place) - 1.0).abs() < 0.01)
    );
}

#[test]
fn labels_stay_text_and_gaps_draw_nothing() {
    let marks = vec![
        Mark::Dot([0.0; 3], "<b>&".into()),
        Mark::Line(Ink::Series(0), vec![[f64::NAN; 3], [f64::INFINITY; 3]]),
        Mark::Heat(vec![vec![f64::NAN]]),
    ];
    let awkward = picture(&["x", "y"], marks);
    let svg = awkward.svg(Camera::default());
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains("NaN") && !svg.contains("inf"));
    assert!(awkward.tikz().contains(r"\&"));
}
