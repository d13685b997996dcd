//! Products of spheres, projective spaces and complete intersections. Each factor gives the ring
//! one generator with a vanishing power.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::FormalBundle;
use crate::algebra::{
    Algebra, AlgebraOrigin, Element, Ground, Letter, Presentation, UnderlyingSpace, Word,
};
use crate::budget::{self, Limit};
use crate::scalar::{Error, Result, Scalar};

/// A closed manifold whose ring has one generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SpaceFactor {
    Sphere(usize),
    RealProjective(usize),
    QuaternionicProjective(usize),
    /// The smooth intersection of hypersurfaces of these degrees in complex projective space.
    /// Its ring is the part that the hyperplane class generates.
    Intersection {
        ambient: usize,
        degrees: Vec<usize>,
    },
}

impl std::fmt::Display for SpaceFactor {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Sphere(n) => write!(f, "S^{n}"),
            Self::RealProjective(n) => write!(f, "RP^{n}"),
            Self::QuaternionicProjective(n) => write!(f, "HP^{n}"),
            Self::Intersection { ambient, degrees } if degrees.is_empty() => {
                write!(f, "CP^{ambient}")
            }
            Self::Intersection { ambient, degrees } => write!(f, "X{degrees:?} in CP^{ambient}"),
        }
    }
}

impl SpaceFactor {
    /// The degree of the generator, and the power of it that has the top degree.
    fn degree_and_height(&self) -> (usize, usize) {
        match self {
            Self::Sphere(n) => (*n, 1),
            Self::RealProjective(n) => (1, *n),
            Self::QuaternionicProjective(n) => (4, *n),
            Self::Intersection { ambient, degrees } => (2, ambient.saturating_sub(degrees.len())),
        }
    }

    fn dimension(&self) -> usize {
        let (degree, height) = self.degree_and_height();
        degree.saturating_mul(height)
    }

    /// The integral of the top power of the generator.
    fn volume(&self) -> IBig {
        match self {
            Self::Intersection { degrees, .. } => {
                degrees.iter().map(|&degree| IBig::from(degree)).product()
            }
            _ => IBig::ONE,
        }
    }

    /// The highest power of the generator that is not zero modulo 2. By Lefschetz's theorem, the
    /// powers above the middle degree are divisible by the volume.
    fn height_modulo_two(&self) -> usize {
        self.degree_and_height().1 / if self.volume() % 2u8 == 0 { 2 } else { 1 }
    }

    /// The total Chern class of an intersection, and otherwise a lift of the total
    /// Stiefel-Whitney class, in the generator `x`.
    fn total(&self, x: &Element) -> Result<Element> {
        let line = |multiple: usize| {
            x.algebra
                .constant(&Scalar::one())?
                .plus(&x.scaled(&IBig::from(multiple).into())?)
        };
        match self {
            Self::Sphere(_) => line(0),
            Self::RealProjective(n) | Self::QuaternionicProjective(n) => {
                line(1)?.pow(*n as i64 + 1)
            }
            Self::Intersection { ambient, degrees } => {
                let whole = line(1)?.pow(*ambient as i64 + 1)?;
                degrees
                    .iter()
                    .try_fold(whole, |rest, &degree| rest.times(&line(degree)?.inverse()?))
            }
        }
    }

    /// `x` is the generator in the ring itself, and `lifted` in the ring for Stiefel-Whitney classes.
    fn tangent(&self, x: &Element, lifted: &Element) -> Result<FormalBundle> {
        let (algebra, rank) = (&x.algebra, self.dimension());
        let whitney = self.total(lifted)?;
        let one = algebra.constant(&Scalar::one())?;
        let (pontryagin, euler) = match self {
            _ if algebra.ground != Ground::Scalars => {
                return FormalBundle::real(algebra, rank, None, None, Some(&whitney));
            }
            Self::Intersection { .. } => return FormalBundle::complex(rank / 2, &self.total(x)?),
            Self::QuaternionicProjective(n) => {
                let twisted = x.scaled(&4.into())?.plus(&one)?.inverse()?;
                let euler = x.pow(*n as i64)?.scaled(&(*n as i64 + 1).into())?;
                (self.total(x)?.pow(2)?.times(&twisted)?, euler)
            }
            _ => (
                one,
                x.scaled(&Scalar::from(if rank % 2 == 0 { 2 } else { 0 }))?,
            ),
        };
        FormalBundle::real(
            algebra,
            rank,
            Some(&pontryagin),
            Some(euler),
            Some(&whitney),
        )
    }

    /// Degrees with their Betti numbers; a degree may occur twice. They are the same over every
    /// field that is used, since real projective space is taken only modulo 2.
    fn betti(&self) -> Result<Vec<(usize, UBig)>> {
        let (degree, height) = self.degree_and_height();
        let mut numbers: Vec<_> = (0..=height)
            .map(|power| (power * degree, UBig::ONE))
            .collect();
        if matches!(self, Self::Intersection { .. }) {
            // All the rest lies in the middle degree, where the Euler characteristic counts it.
            let ring = Arc::new(Space::ring(vec![self.clone()])?);
            let euler = ring.integrate(&self.total(&ring.element(ring.letter(0)))?)?;
            let excess = euler.as_integer().unwrap_or_default() - (height + 1);
            numbers.push((height, excess.unsigned_abs()));
        }
        Ok(numbers)
    }
}

/// A product of such manifolds. Letter `k` of its ring is the generator of factor `k`.
#[derive(Debug)]
pub(crate) struct Space {
    pub factors: Vec<SpaceFactor>,
    /// The ring modulo 2, if this is the rational one.
    reduction: Option<Arc<Algebra>>,
    /// The ring modulo 2 with rational coefficients and doubled degrees. Stiefel-Whitney classes
    /// obey the formulas of Chern classes, so they are computed there.
    pub(super) lift: Arc<Algebra>,
}

fn truncated(
    ground: Ground,
    letters: Vec<Letter>,
    heights: impl Iterator<Item = usize>,
) -> Result<Algebra> {
    let mut presentation = Presentation::new(ground, letters, Vec::new())?;
    for ((_, x), height) in presentation.free.generators().iter().zip(heights) {
        presentation.relate(&x.pow(height as i64 + 1)?)?;
    }
    presentation.finish()
}

impl Space {
    /// The cohomology ring of the product: rational, or modulo 2 if a factor is a real projective
    /// space.
    pub(crate) fn ring(factors: Vec<SpaceFactor>) -> Result<Algebra> {
        if let Some(point) = factors.iter().find(|factor| factor.dimension() == 0) {
            return Err(Error::new(format!("{point} has no positive dimension"))
                .help("take a larger space or fewer equations"));
        }
        budget::check(Limit::Dimension, factors.len());
        factors
            .iter()
            .for_each(|factor| budget::check(Limit::Exponent, factor.dimension()));
        let degrees = factors
            .iter()
            .map(|factor| factor.degree_and_height().0 as i64);
        let mut letters = Letter::numbered("x", degrees);
        if let [only] = &mut letters[..] {
            *only = Letter::named("x", only.degree);
        }
        let has_torsion = factors
            .iter()
            .any(|factor| matches!(factor, SpaceFactor::RealProjective(_)));
        Self::build(
            factors,
            if has_torsion {
                Ground::modulo(2)?
            } else {
                Ground::Scalars
            },
            letters,
        )
    }

    fn build(factors: Vec<SpaceFactor>, ground: Ground, letters: Vec<Letter>) -> Result<Algebra> {
        let low = || factors.iter().map(SpaceFactor::height_modulo_two);
        let (mut ring, reduction, lift) = if ground == Ground::Scalars {
            let heights = factors.iter().map(|factor| factor.degree_and_height().1);
            let ring = truncated(ground, letters.clone(), heights)?;
            let reduced = Self::build(factors.clone(), Ground::modulo(2)?, letters)?;
            let lift = reduced.space_data()?.lift.clone();
            (ring, Some(Arc::new(reduced)), lift)
        } else {
            let doubled = letters.iter().map(|letter| Letter {
                degree: 2 * letter.degree,
                ..letter.clone()
            });
            let lift = Arc::new(truncated(Ground::Scalars, doubled.collect(), low())?);
            (truncated(ground, letters, low())?, None, lift)
        };
        ring.origin = AlgebraOrigin::Space(Arc::new(Self {
            factors,
            reduction,
            lift,
        }));
        Ok(ring)
    }

    /// Whether the generators give all of the cohomology.
    pub(crate) fn has_whole_ring(&self) -> bool {
        self.factors.iter().all(|factor| factor.volume().is_one())
    }
}

impl UnderlyingSpace for Space {
    fn ring_named(&self, ground: Ground, letters: Vec<Letter>) -> Result<Algebra> {
        Self::build(self.factors.clone(), ground, letters)
    }

    fn reduction(&self) -> Option<&Arc<Algebra>> {
        self.reduction.as_ref()
    }

    /// By Künneth's formula.
    fn betti(&self) -> Result<BTreeMap<i64, UBig>> {
        let mut numbers = BTreeMap::from([(0, UBig::ONE)]);
        for factor in &self.factors {
            let earlier = std::mem::take(&mut numbers);
            for (step, count) in factor
                .betti()?
                .into_iter()
                .filter(|(_, count)| !count.is_zero())
            {
                budget::spend(earlier.len());
                earlier.iter().for_each(|(degree, n)| {
                    *numbers.entry(degree + step as i64).or_default() += n * &count
                });
            }
        }
        Ok(numbers)
    }
}

impl Algebra {
    /// The space whose cohomology ring this is.
    pub(crate) fn space_data(&self) -> Result<&Space> {
        if let AlgebraOrigin::Space(space) = &self.origin
            && let Some(space) = (&**space as &dyn Any).downcast_ref()
        {
            return Ok(space);
        }
        let message = "this algebra is not known as the cohomology ring of a manifold";
        let help = "make one with complex_projective(n), sphere(n), complete_intersection(n, degrees) or product";
        Err(Error::new(message).help(help))
    }

    /// The value of a class on the fundamental class.
    pub(crate) fn integrate(self: &Arc<Self>, class: &Element) -> Result<Scalar> {
        let factors = &self.space_data()?.factors;
        let powers = factors
            .iter()
            .enumerate()
            .map(|(letter, f)| vec![letter; f.degree_and_height().1]);
        let top: Word = powers.flatten().collect();
        let volume: IBig = factors.iter().map(SpaceFactor::volume).product();
        self.ground
            .admit(&(self.adopt(class)?.vector.coefficient(&top) * Scalar::from(volume)))
    }

    /// The tangent bundle of the space whose ring this is.
    pub(crate) fn tangent(self: &Arc<Self>) -> Result<FormalBundle> {
        let space = self.space_data()?;
        let own = |(letter, factor): (usize, &SpaceFactor)| {
            let [x, lifted] = [self, &space.lift].map(|ring| ring.element(ring.letter(letter)));
            factor.tangent(&x, &lifted)
        };
        let mut bundles = space.factors.iter().enumerate().map(own);
        let first = bundles.next().expect("a space has a factor")?;
        bundles.try_fold(first, |sum, next| sum.direct_sum(&next?))
    }
}
