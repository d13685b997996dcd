//! The deferred state, for scalars in which several long roots are mixed.
//!
//! A **long root** is the root of an irreducible sum, such as the distance `r₁ = √(x² + y² + (z − a)²)`. It is
//! **mixed** in a scalar if it is more than a factor of the whole. With one mixed root, applying
//! its rule costs little and makes the spelling unique. With several, it would multiply out
//! `r₁⁴r₂⁴r₃⁴` into thousands of terms, and hide every common factor. So then the roots are treated
//! as free variables, and their rules serve only to test for zero.

use smallvec::SmallVec;

use super::form::Parts;
use super::irreducible::{self, Factor};
use super::rules;
use crate::poly::Poly;
use crate::scalar::functions::kernel::LONG_ROOT;
use crate::scalar::functions::kind::KernelKind;
use crate::scalar::{Kernel, Scalar, Variable};

pub(super) type Roots = SmallVec<[Variable; 4]>;

/// What it takes to move a long root between the numerator and the factors.
pub(in crate::scalar) struct LongRoot {
    /// The root as a factor by itself.
    lone: Factor,
    index: i32,
    /// The radicand is this factor, or minus it.
    radicand: Factor,
    is_negated: bool,
}

/// Whether a kernel is a long root. A radicand that factors, or holds algebraic kernels, or is a
/// function of one parameter, tends to cancel against the rest, which takes the rule.
pub(in crate::scalar) fn is_long_root(kernel: &Kernel) -> bool {
    let Kernel::Root { radicand, .. } = kernel else {
        return false;
    };
    let varies = match radicand.symbols()[..] {
        [] => false,
        [only] => only.symbol().is_some_and(|symbol| symbol.owner.is_some()),
        _ => true,
    };
    let is_irreducible = || {
        matches!(
            irreducible::try_split(radicand.numerator()).as_deref(),
            Some([(_, 1)])
        )
    };
    varies
        && radicand.numerator_size() > 1
        && radicand.algebraic_kernel().is_none()
        && is_irreducible()
}

impl Variable {
    pub(super) fn is_long_root(self) -> bool {
        self.traits().intersects(LONG_ROOT)
    }

    fn long_root(self) -> &'static LongRoot {
        let cell = &self.entry().long_root;
        cell.get().unwrap_or_else(|| {
            let rule = self.rule().expect("a root has a rule");
            let (sign, radicand) = rule.value.clone().into_primitive();
            let found = LongRoot {
                lone: Factor::intern(Poly::variable(self)),
                index: rule.degree as i32,
                radicand: Factor::intern(radicand),
                is_negated: !sign.is_one(),
            };
            cell.get_or_init(|| found)
        })
    }

    /// A long root as a factor by itself.
    pub(super) fn lone_factor(self) -> Factor {
        self.long_root().lone
    }
}

/// Whether the long roots among `kernels` are independent: those of different irreducible
/// polynomials in symbols and independent unknown functions are, by Eisenstein's criterion.
pub(in crate::scalar) fn are_independent(kernels: &[Variable]) -> bool {
    let is_free =
        |variable: &Variable| variable.wave().is_none() && variable.kernel().is_independent();
    let mut radicands = Vec::new();
    for root in kernels.iter().filter(|kernel| kernel.is_long_root()) {
        let radicand = root.long_root().radicand;
        if radicands.contains(&radicand) || !radicand.variables.iter().all(is_free) {
            return false;
        }
        radicands.push(radicand);
    }
    true
}

/// The long roots of a product of operands, or of a sum of such products, if several are mixed.
pub(super) fn mixed_in(terms: &[&[&Parts]]) -> Option<Roots> {
    let mut roots = Roots::new();
    for root in terms
        .iter()
        .copied()
        .flatten()
        .flat_map(|parts| parts.long_roots())
    {
        roots.extend((!roots.contains(&root)).then_some(root));
    }
    let is_mixed = |&root: &Variable| {
        let index = root.long_root().index;
        let residue = |term: &&[&Parts]| {
            Some(
                term.iter()
                    .map(|parts| parts.power_of(root))
                    .sum::<Option<i32>>()?
                    .rem_euclid(index),
            )
        };
        let mut residues = terms.iter().map(residue);
        let first = residues.next().flatten();
        first.is_none() || residues.any(|other| other != first)
    };
    (roots.len() > 1 && roots.iter().filter(|root| is_mixed(root)).nth(1).is_some())
        .then_some(roots)
}

impl Parts {
    /// The long roots that occur outside all arguments, some perhaps twice.
    pub(super) fn long_roots(&self) -> Roots {
        let mut roots = Roots::new();
        if self.numerator.traits().intersects(LONG_ROOT) {
            roots.extend(
                self.numerator
                    .degree_bounds()
                    .iter()
                    .map(|power| power.0)
                    .filter(|v| v.is_long_root()),
            );
        }
        for (factor, _) in self.powers.iter().filter(|power| power.1 != 0) {
            roots.extend_from_slice(&factor.long_roots);
        }
        roots
    }

    /// The exponent of a long root, up to multiples of its index; `None` if the root is mixed.
    fn power_of(&self, root: Variable) -> Option<i32> {
        let LongRoot { lone, index, .. } = *root.long_root();
        let holds = |&(factor, exponent): &(Factor, i32)| {
            factor != lone && exponent != 0 && factor.long_roots.contains(&root)
        };
        if self.powers.iter().any(holds) {
            return None;
        }
        let mut exponents = self
            .numerator
            .exponents(root)
            .map(|exponent| exponent as i32 % index);
        let first = exponents.next().unwrap_or(0);
        exponents
            .all(|other| other == first)
            .then(|| first + self.exponent(lone))
    }

    pub(super) fn mixes_long_roots(&self) -> bool {
        let has_any = self.numerator.traits().intersects(LONG_ROOT)
            || self
                .powers
                .iter()
                .any(|power| !power.0.long_roots.is_empty());
        has_any && mixed_in(&[&[self]]).is_some()
    }

    /// Gives the deferred state: each long root that divides becomes a factor.
    pub(super) fn defer(&mut self) {
        let roots = self.long_roots();
        self.write_in_roots(&roots);
        for &root in &roots {
            let lowest = self.numerator.lowest_degree(root);
            if lowest > 0 {
                self.numerator.divide_by_power(root, lowest);
                self.raise(root.lone_factor(), lowest as i32);
            }
        }
    }

    /// Writes each factor that is the radicand of one of `roots` as a power of that root, and
    /// cancels the root where it can: `(p + a·√p)/p` is `(√p + a)/√p`.
    pub(super) fn write_in_roots(&mut self, roots: &[Variable]) {
        let mut has_divided = false;
        for &root in roots {
            let long = root.long_root();
            let exponent = self.exponent(long.radicand);
            if exponent == 0 {
                continue;
            }
            self.raise(long.radicand, -exponent);
            self.raise(long.lone, exponent * long.index);
            self.negate_if(long.is_negated && exponent % 2 != 0);
            while self.exponent(long.lone) < 0
                && let Some(quotient) = rules::divide_by_kernel(&self.numerator, root)
            {
                (self.numerator, has_divided) = (quotient, true);
                self.raise(long.lone, 1);
            }
        }
        if has_divided {
            self.cancel();
        }
        self.drop_zero_exponents();
    }

    /// The reverse: a long root that is a factor goes into the numerator, and its whole powers
    /// become the radicand. Tells whether there was one.
    pub(super) fn fold_long_roots(&mut self) -> bool {
        let mut has_folded = false;
        for (lone, exponent) in self.powers.clone() {
            let Some(root) = lone.as_variable().filter(|root| root.is_long_root()) else {
                continue;
            };
            let long = root.long_root();
            let (whole, rest) = (
                exponent.div_euclid(long.index),
                exponent.rem_euclid(long.index),
            );
            self.powers.retain(|power| power.0 != lone);
            self.raise(long.radicand, whole);
            self.negate_if(long.is_negated && whole % 2 != 0);
            if rest > 0 {
                self.change_numerator(|numerator| {
                    &numerator * &Poly::monomial(&[(root, rest as u32)])
                });
            }
            has_folded = true;
        }
        has_folded
    }

    fn negate_if(&mut self, wanted: bool) {
        if wanted {
            self.coefficient = -std::mem::take(&mut self.coefficient);
        }
    }
}

impl Scalar {
    /// An operand for a sum in which `roots` are mixed. It need not be in normal form.
    pub(super) fn in_roots(&self, roots: &[Variable]) -> Self {
        let is_radicand = |factor| roots.iter().any(|root| root.long_root().radicand == factor);
        if !self.factors().any(|(factor, _)| is_radicand(factor)) {
            return self.clone();
        }
        let mut parts = self.parts().clone();
        parts.write_in_roots(roots);
        Self::assume_normal(parts)
    }

    /// Summands that are each a product of long roots times something free of them. A scalar with
    /// long roots in a longer factor stays whole.
    pub(in crate::scalar) fn parts_by_long_roots(&self) -> Vec<Self> {
        let in_sums = self
            .factors()
            .any(|(factor, _)| factor.poly.len() > 1 && !factor.long_roots.is_empty());
        if in_sums || !self.numerator().traits().intersects(LONG_ROOT) {
            return vec![self.clone()];
        }
        self.parts_by(&|variable, exponent| match variable.is_long_root() {
            true => exponent % variable.long_root().index as u32,
            false => 0,
        })
    }
}
