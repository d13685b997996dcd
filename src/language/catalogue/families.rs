//! Spaces that exist in every dimension. Each function writes an ordinary script.

pub(super) struct SpaceFamily {
    /// The name is this, followed by the dimension.
    pub prefix: &'static str,
    pub script: fn(usize) -> String,
}

pub(super) const FAMILIES: [SpaceFamily; 6] = [
    SpaceFamily {
        prefix: "R",
        script: euclidean,
    },
    SpaceFamily {
        prefix: "S",
        script: sphere,
    },
    SpaceFamily {
        prefix: "T",
        script: torus,
    },
    SpaceFamily {
        prefix: "H",
        script: hyperbolic,
    },
    SpaceFamily {
        prefix: "RP",
        script: real_projective,
    },
    SpaceFamily {
        prefix: "CP",
        script: complex_projective,
    },
];

/// The usual letters if there are enough, and otherwise the first with an index.
fn names(letters: &[&str], count: usize) -> Vec<String> {
    match letters.get(..count) {
        Some(letters) => letters.iter().map(|letter| letter.to_string()).collect(),
        None => (1..=count)
            .map(|index| format!("{}{index}", letters[0]))
            .collect(),
    }
}

fn cartesian(count: usize) -> Vec<String> {
    names(&["x", "y", "z"], count)
}

/// `pattern` for each name in turn, which stands in place of `#`.
fn each(names: &[String], pattern: &str, separator: &str) -> String {
    let pieces: Vec<_> = names
        .iter()
        .map(|name| pattern.replace('#', name))
        .collect();
    pieces.join(separator)
}

fn euclidean(n: usize) -> String {
    let x = cartesian(n);
    let (coordinates, flat) = (x.join(", "), each(&x, "d#^2", " + "));
    format!(
        "#: title Euclidean space of dimension {n}
manifold R{n} dim {n}
chart X on R{n}: {coordinates}
metric g = {flat}
"
    )
}

fn sphere(n: usize) -> String {
    let x = cartesian(n);
    let (north, south) = (x.join(", "), each(&x, "#'", ", "));
    let (square, flat) = (each(&x, "#^2", " + "), each(&x, "d#^2", " + "));
    let inversion = each(&x, &format!("#' = #/({square})"), ", ");
    let back = each(&x, &format!("# = #'/({})", each(&x, "#'^2", " + ")), ", ");
    format!(
        "#: title The unit sphere of dimension {n}
manifold S{n} dim {n}
# The projections from the north pole and from the south pole.
chart N on S{n}: {north}
chart S on S{n}: {south}
transition N -> S: {inversion} where {square} != 0
    inverse {back}
cover S{n}: N, S
metric g = 4*({flat})/(1 + {square})^2
"
    )
}

fn torus(n: usize) -> String {
    let x = cartesian(n);
    let (angles, flat) = (
        each(&x, "# in (0, 2*pi) periodic", ", "),
        each(&x, "d#^2", " + "),
    );
    format!(
        "#: title The flat torus of dimension {n}
manifold T{n} dim {n}
chart X on T{n}: {angles}
metric g = {flat}
"
    )
}

fn hyperbolic(n: usize) -> String {
    let x = cartesian(n);
    let (coordinates, flat, height) = (x.join(", "), each(&x, "d#^2", " + "), &x[n - 1]);
    format!(
        "#: title Hyperbolic space of dimension {n}, as a half-space
manifold H{n} dim {n}
chart X on H{n}: {coordinates} > 0
metric g = ({flat})/{height}^2
"
    )
}

/// The affine charts `U0` … `Un`. Chart `Uj` divides the homogeneous coordinates by the j-th.
fn affine_atlas(manifold: &str, first: &[String], suffix: &str) -> String {
    let mut script = format!(
        "chart U0 on {manifold}: {}\n",
        each(first, &format!("#{suffix}"), ", ")
    );
    for (j, divisor) in (1..).zip(first) {
        let own: Vec<_> = first
            .iter()
            .map(|name| format!("{name}{}", "'".repeat(j)))
            .collect();
        let quotient = |(own, name): (&String, &String)| {
            format!(
                "{own} = {}/{divisor}",
                if name == divisor { "1" } else { name }
            )
        };
        let quotients: Vec<_> = own.iter().zip(first).map(quotient).collect();
        script += &format!(
            "chart U{j} on {manifold}: {}\n",
            each(&own, &format!("#{suffix}"), ", ")
        );
        script += &format!(
            "transition U0 -> U{j}: {} where {divisor} != 0\n",
            quotients.join(", ")
        );
    }
    let charts: Vec<_> = (0..=first.len()).map(|j| format!("U{j}")).collect();
    script + &format!("cover {manifold}: {}", charts.join(", "))
}

fn real_projective(n: usize) -> String {
    let x = cartesian(n);
    let atlas = affine_atlas(&format!("RP{n}"), &x, "");
    let [square, flat, radial] = ["#^2", "d#^2", "#*d#"].map(|pattern| each(&x, pattern, " + "));
    format!(
        "#: title Real projective space of dimension {n}
manifold RP{n} dim {n}
{atlas}
# The metric that the unit sphere covers.
s = 1 + {square}
metric g = ({flat})/s - ({radial})^2/s^2
"
    )
}

fn complex_projective(n: usize) -> String {
    let z = names(&["z", "w"], n);
    let atlas = affine_atlas(&format!("CP{n}"), &z, " complex");
    let [square, flat, radial, conjugate] =
        ["#*#bar", "d#*d#bar", "#bar*d#", "#*d#bar"].map(|pattern| each(&z, pattern, " + "));
    let frame = |(j, name)| {
        format!("frame F{j} of L on U{j}: e{j}\ntransition F0 -> F{j}: e{j} = {name}^k*e0\n")
    };
    let frames: String = (1..).zip(&z).map(frame).collect();
    let dimension = 2 * n;
    format!(
        "#: title Complex projective {n}-space, with the line bundle L = O(k)
k = 1
manifold CP{n} dim {dimension}
{atlas}
# The Fubini-Study metric, in which a projective line has area $pi$.
s = 1 + {square}
metric g = ({flat})/s - ({radial})*({conjugate})/s^2
# Holomorphic frames of O(k), and its Chern connection.
bundle L on CP{n} rank 1 complex
frame F0 of L on U0: e0
{frames}connection nabla in F0 = [[-k*({radial})/s]]
"
    )
}
