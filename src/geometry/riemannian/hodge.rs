//! What a metric does to forms in its frame: inner product, volume, Hodge star, codifferential.

use crate::algebra::linear::blade::Blade;
use crate::geometry::fields::exterior;
use crate::geometry::{Atlas, Exterior, Form, Metric, Tensor, Variance};
use crate::scalar::{Result, Scalar};

impl Metric {
    /// `⟨α, β⟩`, bilinear; parts of different degree are orthogonal.
    pub(crate) fn inner(&self, left: &Form, right: &Form) -> Scalar {
        let raised = exterior::transform(left.terms(), self.inverse());
        Scalar::dot(
            raised
                .iter()
                .filter_map(|(blade, value)| Some((value, right.terms().get(blade)?))),
        )
    }

    /// The coefficient of the volume form: `√|det g|`, with the sign of the frame's orientation.
    pub(crate) fn density(&self, atlas: &Atlas) -> Result<Scalar> {
        Ok(
            atlas.express(&atlas.orientation(self.frame())?, self.chart())?
                * self.determinant().abs().sqrt(),
        )
    }

    fn top_form(&self, coefficient: Scalar) -> Form {
        Form::new(
            self.frame().clone(),
            Exterior::from([(Blade::top(self.frame().rank()), coefficient)]),
        )
    }

    /// `√|det g| θ¹∧…∧θⁿ` in a positive frame. Fails if there is no orientation.
    pub(crate) fn volume(&self, atlas: &Atlas) -> Result<Form> {
        Ok(self.top_form(self.density(atlas)?))
    }

    fn star_with(&self, density: Scalar, form: &Form) -> Form {
        self.top_form(density)
            .interior(&exterior::transform(form.terms(), self.inverse()))
    }

    /// The form with `α∧⋆β = ⟨α, β⟩ vol`.
    pub(crate) fn hodge(&self, atlas: &Atlas, form: &Form) -> Result<Form> {
        Ok(self.star_with(self.density(atlas)?, form))
    }

    /// The star of each value of a bundle-valued form, whose last `degree` slots are those of the
    /// form.
    pub(crate) fn hodge_of_values(
        &self,
        atlas: &Atlas,
        tensor: &Tensor,
        degree: usize,
    ) -> Result<Tensor> {
        let (base, count) = (self.frame(), tensor.slots().len() - degree);
        let mut starred = Vec::new();
        for (head, terms) in tensor.form_values(degree) {
            let star = self.hodge(atlas, &Form::new(base.clone(), terms))?;
            starred.push((head, star.terms().clone()));
        }
        Ok(tensor.with_form_values(count, base, base.rank().saturating_sub(degree), starred))
    }

    /// In dimension 3, `⋆dα` of a 1-form, and `(⋆d v♭)♯` of a vector; `None` for any other tensor.
    pub(crate) fn curl(&self, atlas: &Atlas, field: &Tensor) -> Result<Option<Tensor>> {
        let lowered = if field.is_vector() {
            self.move_slots(field, &[0], Variance::Lower)?
        } else {
            field.clone()
        };
        let Some(form) = lowered.as_form().filter(|_| field.slots().len() == 1) else {
            return Ok(None);
        };
        let curl = self.hodge(atlas, &form.d())?.tensor(1);
        Ok(Some(if field.is_vector() {
            self.move_slots(&curl, &[0], Variance::Upper)?
        } else {
            curl
        }))
    }

    /// `dδ + δd`. On functions it is minus the Laplacian.
    pub(crate) fn hodge_laplacian(&self, form: &Form) -> Result<Form> {
        Ok(self
            .codifferential(form)?
            .d()
            .plus(1, &self.codifferential(&form.d())?))
    }

    /// The formal adjoint of `d`: `δ = (−1)^k ⋆⁻¹ d ⋆` on `k`-forms. It needs no orientation.
    pub(crate) fn codifferential(&self, form: &Form) -> Result<Form> {
        let (size, determinant) = (self.frame().rank(), self.determinant());
        let mut result = form.with_terms(Exterior::new());
        for degree in form.degrees().into_iter().filter(|&degree| degree > 0) {
            // With ⋆ = √det · S, the root drops out: d(√det · β) = √det (dβ + d(log det)/2 ∧ β).
            let dual = self.star_with(Scalar::one(), &form.part(degree));
            let growth = Form::function(self.frame().clone(), determinant.clone()).d();
            let growth = growth.scaled(&(determinant.inverse()? * Scalar::ratio(1, 2)));
            let back = self.star_with(determinant.clone(), &dual.d().plus(1, &growth.wedge(&dual)));
            let exponent = degree + (degree - 1) * (size - degree + 1);
            result = result.plus(if exponent % 2 == 0 { 1 } else { -1 }, &back);
        }
        Ok(result)
    }
}
