//! Multivectors: their products, the Schouten-Nijenhuis bracket, and symplectic and Poisson structures.

use super::exterior::{self, ExteriorSum};
use crate::algebra::linear::blade::Blade;
use crate::geometry::{Exterior, Form, Frame, Parity, Slot, Symmetry, Tensor, Variance};
use crate::scalar::{Error, Result, Scalar, Truth};

impl Frame {
    /// The Schouten-Nijenhuis bracket of multivectors in this tangent frame: the Lie bracket on
    /// vectors, `[v, f] = v(f)`, and `[P, Q∧R] = [P, Q]∧R + (−1)^((p−1)q) Q∧[P, R]`.
    fn schouten_terms(&self, left: &Exterior, right: &Exterior) -> Exterior {
        let degree = |element: &Exterior| element.keys().next().map_or(0, |blade| blade.degree());
        let parity = |exponent: usize| if exponent.is_multiple_of(2) { 1 } else { -1 };
        let (p, q) = (degree(left), degree(right));
        let mut sum = ExteriorSum::default();
        for i in 0..self.rank() {
            let along = |element| {
                exterior::try_map(element, &mut |value| Ok(self.derivation(i).apply(value)))
                    .unwrap_or_default()
            };
            // A generator is removed from the right of the first operand.
            sum.add_wedge(parity(p + 1), &exterior::contract(left, i), &along(right));
            sum.add_wedge(
                -parity((p + 1) * (q + 1) + q + 1),
                &exterior::contract(right, i),
                &along(left),
            );
        }
        for (index, sign, coefficient) in self.structure_coefficients().entries() {
            let [k, i, j] = [0, 1, 2].map(|slot| usize::from(index[slot]));
            let bracket = Exterior::from([(Blade::generator(k), coefficient.clone())]);
            let front = exterior::wedge(&exterior::contract(left, i), &bracket);
            sum.add_wedge(sign * parity(p + 1), &front, &exterior::contract(right, j));
        }
        sum.finish()
    }

    /// The same bracket as a tensor. Each operand comes with its degree, which a zero would not
    /// show; at most one of the degrees is 0.
    pub(crate) fn schouten_bracket(
        &self,
        (p, left): (usize, &Exterior),
        (q, right): (usize, &Exterior),
    ) -> Tensor {
        Tensor::alternating(
            self,
            Variance::Upper,
            p + q - 1,
            &self.schouten_terms(left, right),
        )
    }
}

impl Form {
    /// The Poisson bivector of a symplectic form: `dq∧dp` gives `∂q∧∂p`.
    pub(crate) fn poisson_bivector(&self) -> Result<Tensor> {
        let not_symplectic =
            |cause: &str| Error::new(format!("this is not a symplectic form: it is {cause}"));
        if !self.has_degree(2) {
            return Err(not_symplectic("not a 2-form"));
        }
        match self.d().vanishes() {
            Truth::True => {}
            Truth::False => return Err(not_symplectic("not closed")),
            Truth::Undecided => {
                return Err(Error::new("it is undecided whether this form is closed"));
            }
        }
        let inverse = self
            .tensor(2)
            .matrix()
            .inverse_or(|| not_symplectic("degenerate"))?;
        let (slot, symmetry) = (
            Slot::new(self.frame(), Variance::Upper),
            Symmetry::group([0, 1], Parity::Odd),
        );
        Ok(Tensor::from_matrix(
            self.frame().chart(),
            [slot.clone(), slot],
            symmetry,
            &inverse.transposed(),
        ))
    }
}

impl Tensor {
    /// The exterior product; `None` unless both are multivectors.
    pub(crate) fn wedge_multivectors(&self, other: &Self) -> Option<Self> {
        let terms = exterior::wedge(
            &self.as_exterior(Variance::Upper)?,
            &other.as_exterior(Variance::Upper)?,
        );
        let degree = self.slots().len() + other.slots().len();
        Some(Self::alternating(
            &self.slots()[0].frame,
            Variance::Upper,
            degree,
            &terms,
        ))
    }

    /// Fills the first slots of a multivector with a form; `None` unless they are those. If the
    /// form has the higher degree, the result is the scalar 0.
    pub(crate) fn interior_by_form(&self, form: &Self) -> Option<Self> {
        let (filling, multivector) = (
            form.as_exterior(Variance::Lower)?,
            self.as_exterior(Variance::Upper)?,
        );
        let frame = &self.slots()[0].frame;
        // The signs are those of a multivector put into a form, so the two can trade roles.
        let rest = Form::new(frame.clone(), multivector).interior(&filling);
        let degree = self.slots().len().saturating_sub(form.slots().len());
        Some(Self::alternating(
            frame,
            Variance::Upper,
            degree,
            rest.terms(),
        ))
    }

    /// Whether it is an antisymmetric tensor with two upper slots in the tangent bundle.
    pub(crate) fn is_bivector(&self) -> bool {
        self.has_slots(&[Variance::Upper; 2])
            && self.slots()[0].frame.is_tangent()
            && self.has_symmetry(0, 1, Parity::Odd)
    }

    /// `{f, g}` for a Poisson bivector, with both functions in its chart.
    pub(crate) fn poisson_bracket(&self, f: &Scalar, g: &Scalar) -> Result<Scalar> {
        Ok(self.hamiltonian_field(g)?.derivation().apply(f))
    }

    /// The field `X` of a Poisson bivector with `X(f) = {f, hamiltonian}`, so that `ι_X ω = dH`.
    pub(crate) fn hamiltonian_field(&self, hamiltonian: &Scalar) -> Result<Self> {
        let slope = Form::function(self.slots()[0].frame.clone(), hamiltonian.clone()).d();
        self.product(&slope.tensor(1), &[(1, 0)])
    }
}
