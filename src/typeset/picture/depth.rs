//! A depth buffer, which says what surfaces hide.

use super::{Spot, extent, is_finite};

const SIDE: usize = 256;
/// A mark on a surface must not be hidden by that surface: this part of the scene's size is
/// allowed for the flatness of the mesh and the grain of the buffer.
const TOLERANCE: f64 = 0.06;

/// The depth of the nearest surface in each cell of a square grid. Positions are as the camera sees
/// them: across, up, and towards the eye.
pub(super) struct DepthBuffer {
    origin: [f64; 2],
    size: f64,
    nearest: Vec<f64>,
}

impl DepthBuffer {
    pub(super) fn new(meshes: &[Vec<Vec<Spot>>]) -> Self {
        let spots = || meshes.iter().flatten().flatten();
        let [across, up] =
            [0, 1].map(|axis| extent(spots().map(|spot| spot[axis])).unwrap_or([0.0; 2]));
        let mut buffer = Self {
            origin: [across[0], up[0]],
            size: (across[1] - across[0])
                .max(up[1] - up[0])
                .max(f64::MIN_POSITIVE),
            nearest: vec![f64::NEG_INFINITY; SIDE * SIDE],
        };
        for rows in meshes.iter().flat_map(|mesh| mesh.windows(2)) {
            for (near, far) in rows[0].windows(2).zip(rows[1].windows(2)) {
                buffer.fill([near[0], near[1], far[0]]);
                buffer.fill([far[1], near[1], far[0]]);
            }
        }
        buffer
    }

    fn cell(&self, spot: Spot) -> [f64; 2] {
        [0, 1].map(|axis| (spot[axis] - self.origin[axis]) / self.size * (SIDE - 1) as f64)
    }

    fn fill(&mut self, triangle: [Spot; 3]) {
        if !is_finite(triangle.as_flattened()) {
            return;
        }
        let [a, b, c] = triangle.map(|corner| self.cell(corner));
        let area = |p: [f64; 2], q: [f64; 2], r: [f64; 2]| {
            (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
        };
        let cells = |axis: usize| {
            let [low, high] = extent([a[axis], b[axis], c[axis]]).unwrap_or_default();
            low.ceil() as usize..=(high as usize).min(SIDE - 1)
        };
        for (x, y) in cells(1).flat_map(|y| cells(0).map(move |x| (x, y))) {
            let centre = [x as f64, y as f64];
            let weights = [area(centre, b, c), area(a, centre, c), area(a, b, centre)]
                .map(|part| part / area(a, b, c));
            if weights.iter().all(|&weight| weight >= 0.0) {
                let depth: f64 = weights
                    .iter()
                    .zip(triangle)
                    .map(|(weight, corner)| weight * corner[2])
                    .sum();
                self.nearest[y * SIDE + x] = depth.max(self.nearest[y * SIDE + x]);
            }
        }
    }

    /// Whether a surface lies before `spot`. All four cells around it must be nearer, so that a
    /// surface does not hide its own outline.
    pub(super) fn hides(&self, spot: Spot) -> bool {
        let [x, y] = self.cell(spot);
        let within = |value: f64| (0.0..(SIDE - 1) as f64).contains(&value);
        let is_nearer = |offset| {
            self.nearest[y as usize * SIDE + x as usize + offset] > spot[2] + TOLERANCE * self.size
        };
        within(x) && within(y) && [0, 1, SIDE, SIDE + 1].into_iter().all(is_nearer)
    }
}
