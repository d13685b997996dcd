//! The arithmetic operators on every kind of value.

use std::sync::Arc;

use super::elements;
use super::environment::Evaluator;
use crate::geometry::fields::exterior::{self, ExteriorSum};
use crate::geometry::{Form, Parity, Tensor, Variance};
use crate::language::value::{Aspect, TensorValue};
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::{Approximation, Ball, Range, Scalar, Sum, Symbol};
use crate::typeset::TermSign;

fn undefined(verb: &str, left: &Value, right: &Value) -> Diagnostic {
    let error = Diagnostic::error(format!(
        "cannot {verb} {} and {}",
        left.a_kind(),
        right.a_kind()
    ));
    match [left, right].into_iter().find_map(|value| if let Value::Builtin(name) = value { Some(name) } else { None }) {
        Some(name) => error.help(format!("{name} is a built-in function: call it as {name}(…), or declare the name to use it yourself")),
        None => error,
    }
}

fn finite(value: Ball) -> Result<Value> {
    let error = || {
        Diagnostic::error("the numerical value is too uncertain for this, or outside its domain")
    };
    if value.is_defined() {
        Ok(value.into())
    } else {
        Err(error())
    }
}

fn is_even(form: &Form) -> bool {
    form.degrees().iter().all(|degree| degree % 2 == 0)
}

/// ω and Ω meet a typed matrix as matrices, and anything else as what they are.
fn beside(value: &Value, others: &[&Value]) -> Result<Value> {
    let meets_list = || {
        others.iter().any(|other| {
            matches!(
                other,
                Value::List(_) | Value::OfConnection(_, Aspect::Forms)
            )
        })
    };
    Ok(match value {
        Value::OfConnection(connection, Aspect::Coefficients) => connection.coefficients()?.into(),
        Value::OfConnection(..) if meets_list() => value.as_matrix()?,
        _ => value.clone(),
    })
}

impl Evaluator<'_> {
    /// `Σ multiple · term`. The scalar 0 is the zero of every kind.
    pub(in crate::language) fn sum(&mut self, terms: &[(i64, Value)]) -> Result<Value> {
        let (multiples, values): (Vec<i64>, Vec<Value>) = terms
            .iter()
            .filter(|(_, term)| !term.is_zero())
            .cloned()
            .unzip();
        match (&multiples[..], &values[..]) {
            ([], _) => Ok(0i64.into()),
            ([1], [only]) => Ok(only.clone()),
            ([_], [Value::Infinity(sign)]) => Ok(Value::Infinity(if *sign == TermSign::Plus {
                TermSign::Minus
            } else {
                TermSign::Plus
            })),
            _ => self.lift(&values, &|own, values| {
                own.sum_of_fields(&multiples, values)
            }),
        }
    }

    fn sum_of_fields(&mut self, multiples: &[i64], values: &[Value]) -> Result<Value> {
        if let Some(algebra) = elements::algebra_among(values) {
            return elements::sum(algebra, multiples, values);
        }
        let aligned = self.atlas().align(&values.to_vec())?;
        let all: Vec<&Value> = aligned.iter().collect();
        let values = aligned
            .iter()
            .map(|value| beside(value, &all))
            .collect::<Result<Vec<_>>>()?;
        let terms = || multiples.iter().copied().zip(&values);
        let find = |wanted: fn(&Value) -> bool| values.iter().find(|value| wanted(value));
        let mismatch = |model: &Value, odd: &Value| undefined("add", model, odd);
        if let Some(model) = find(|value| matches!(value, Value::Indexed(_))) {
            return self.indexed_sum(model, terms());
        }
        if let Some(model @ Value::List(first)) = find(|value| matches!(value, Value::List(_))) {
            let lists = terms().map(|(multiple, value)| match value {
                Value::List(items) if items.len() == first.len() => Ok((multiple, items)),
                Value::List(items) => Err(Diagnostic::error(format!(
                    "cannot add lists of lengths {} and {}",
                    first.len(),
                    items.len()
                ))),
                odd => Err(mismatch(model, odd)),
            });
            let lists = lists.collect::<Result<Vec<_>>>()?;
            return (0..first.len())
                .map(|i| {
                    self.sum(
                        &lists
                            .iter()
                            .map(|(m, items)| (*m, items[i].clone()))
                            .collect::<Vec<_>>(),
                    )
                })
                .collect();
        }
        if let Some(model) = find(|value| matches!(value, Value::Numerical(_))) {
            let balls = terms().map(|(multiple, value)| {
                Ok(value
                    .read::<Ball>()
                    .ok_or_else(|| mismatch(model, value))?
                    .times(Ball::nearest(multiple as f64)))
            });
            return finite(
                balls
                    .collect::<Result<Vec<_>>>()?
                    .into_iter()
                    .fold(Ball::nearest(0.0), Ball::plus),
            );
        }
        if let ([1, -1] | [-1, 1], [Value::Connection(a), Value::Connection(b)]) =
            (multiples, &values[..])
        {
            return Ok(a
                .coefficients()?
                .plus(-1, &b.coefficients()?)?
                .scaled(&multiples[0].into())
                .into());
        }
        if let Some(model) = find(|value| {
            matches!(
                value,
                Value::Tensor(_) | Value::Metric(_) | Value::OfConnection(..)
            )
        }) {
            let present = terms().filter(
                |(_, value)| !matches!(value, Value::Form(form) if form.terms().is_empty()),
            );
            let tensors = present.map(|(multiple, value)| {
                Ok((
                    multiple,
                    value.read().ok_or_else(|| mismatch(model, value))?,
                ))
            });
            let mut tensors = tensors.collect::<Result<Vec<(i64, Tensor)>>>()?;
            if tensors
                .iter()
                .any(|(_, tensor)| tensor.slots() != tensors[0].1.slots())
            {
                let unpacked = tensors
                    .iter()
                    .map(|(_, tensor)| tensor.unpacked(self.atlas()));
                let unpacked = self
                    .atlas()
                    .align(&unpacked.collect::<crate::scalar::Result<Vec<_>>>()?)?;
                tensors
                    .iter_mut()
                    .zip(unpacked)
                    .for_each(|(term, tensor)| term.1 = tensor);
            }
            let tensor = Tensor::sum(&tensors)?;
            let typed = terms().map(|(multiple, value)| {
                let Value::Tensor(value) = value else {
                    return None;
                };
                Some(
                    value
                        .products
                        .clone()?
                        .into_iter()
                        .map(move |(weight, pair)| (weight * Scalar::from(multiple), pair)),
                )
            });
            return Ok(line_element(
                tensor,
                typed
                    .collect::<Option<Vec<_>>>()
                    .map(|all| all.into_iter().flatten().collect()),
            ));
        }
        if let Some(model @ Value::Form(first)) = find(|value| matches!(value, Value::Form(_))) {
            let mut sum = ExteriorSum::default();
            for (multiple, value) in terms() {
                match value {
                    Value::Form(form) => sum.add(multiple, form.terms()),
                    Value::Scalar(scalar) => sum.add(multiple, &exterior::constant(scalar.clone())),
                    odd => return Err(mismatch(model, odd)),
                }
            }
            return Ok(first.with_terms(sum.finish()).into());
        }
        let mut sum = Sum::new();
        for (multiple, value) in terms() {
            let other = || {
                values
                    .iter()
                    .find(|other| other.kind() != value.kind())
                    .unwrap_or(value)
            };
            sum.add(
                multiple,
                &value.read().ok_or_else(|| mismatch(other(), value))?,
            );
        }
        Ok(sum.finish().into())
    }

    /// `scale · value`, both in one place.
    fn scale(&mut self, scale: &Scalar, value: &Value) -> Result<Value> {
        Ok(match value {
            Value::Scalar(scalar) => (scale * scalar).into(),
            Value::Form(form) => form.scaled(scale).into(),
            Value::Tensor(value) => {
                let products = value
                    .products
                    .iter()
                    .flatten()
                    .map(|(weight, pair)| (weight * scale, pair.clone()));
                line_element(
                    value.tensor.scaled(scale),
                    value.products.as_ref().map(|_| products.collect()),
                )
            }
            Value::Indexed(indexed) => indexed.with_tensor(indexed.tensor.scaled(scale)),
            Value::List(items) => {
                return items
                    .iter()
                    .map(|item| self.multiply(&scale.clone().into(), item))
                    .collect();
            }
            Value::Numerical(ball) if let Some(factor) = scale.approximate() => {
                return finite(ball.times(factor));
            }
            Value::Infinity(_) if scale.sign().is_strict() => {
                return self.sum(&[(
                    if scale.sign().is_non_negative() {
                        1
                    } else {
                        -1
                    },
                    value.clone(),
                )]);
            }
            other => other
                .read::<Tensor>()
                .ok_or_else(|| undefined("multiply", &scale.clone().into(), other))?
                .scaled(scale)
                .into(),
        })
    }

    fn aligned_pair(&self, left: &Value, right: &Value) -> Result<(Value, Value)> {
        let (left, right) = self.atlas().align(&(left.clone(), right.clone()))?;
        Ok((
            beside(&left, &[&left, &right])?,
            beside(&right, &[&left, &right])?,
        ))
    }

    pub(in crate::language) fn multiply(&mut self, left: &Value, right: &Value) -> Result<Value> {
        if let Some(algebra) = elements::algebra_among([left, right]) {
            return elements::product(algebra, left, right);
        }
        let (left, right) = self.aligned_pair(left, right)?;
        match (&left, &right) {
            (Value::Scalar(scale), other) | (other, Value::Scalar(scale)) => self.scale(scale, other),
            (Value::Numerical(a), Value::Numerical(b)) => finite(a.times(*b)),
            (Value::Indexed(a), Value::Indexed(b)) => a.times(b),
            (Value::List(_), Value::List(_)) => self.matrix_product(&left, &right, Self::multiply),
            (Value::List(items), Value::Form(_)) => items.iter().map(|item| self.multiply(item, &right)).collect(),
            (Value::Form(_), Value::List(items)) => items.iter().map(|item| self.multiply(&left, item)).collect(),
            (Value::Form(a), Value::Form(b)) if is_even(a) || is_even(b) => Ok(a.wedge(b).into()),
            (Value::Form(a), Value::Form(b)) if a.has_degree(1) && b.has_degree(1) => symmetric_product(&a.tensor(1), &b.tensor(1)),
            (Value::Form(_), Value::Form(_)) => Err(Diagnostic::error("`*` is not defined for these forms of odd degree")
                .help("write /\\ for the wedge product; `*` is the symmetric product of two 1-forms")),
            _ => match (left.read::<Tensor>(), right.read::<Tensor>()) {
                (Some(a), Some(b)) if a.slots().len() == 1 && a.slots() == b.slots() => symmetric_product(&a, &b),
                (Some(a), Some(b)) if a.is_valued_form() && matches!(right, Value::Form(_)) && a.form_degree() == 0 => Ok(a.product(&b, &[])?.into()),
                (Some(a), Some(b)) if b.is_valued_form() && matches!(left, Value::Form(_)) && b.form_degree() == 0 => Ok(b.product(&a, &[])?.into()),
                (Some(a), Some(b)) if is_endomorphism(&a) && b.is_valued_form() => Ok(a.acting_on(&b)?.into()),
                (Some(_), Some(_)) => Err(undefined("multiply", &left, &right)
                    .help("write tensor(a, b) for the tensor product, /\\ for the wedge, or indices as in A[^a, _b]*v[^b]")),
                _ => Err(undefined("multiply", &left, &right)),
            },
        }
    }

    /// The product of a matrix with a matrix or a column.
    fn matrix_product(
        &mut self,
        left: &Value,
        right: &Value,
        times: fn(&mut Self, &Value, &Value) -> Result<Value>,
    ) -> Result<Value> {
        let (Some(rows), Value::List(items)) = (left.rows(), right) else {
            return Err(
                Diagnostic::error("a product of lists needs a matrix on the left")
                    .help("a matrix is a list of rows of one length"),
            );
        };
        if rows[0].len() != items.len() {
            return Err(Diagnostic::error(format!(
                "a matrix with {} columns cannot multiply {} rows",
                rows[0].len(),
                items.len()
            )));
        }
        let mut dot = |row: &[Value], column: Vec<&Value>| {
            let terms = row
                .iter()
                .zip(column)
                .map(|(a, b)| Ok((1, times(self, a, b)?)))
                .collect::<Result<Vec<_>>>()?;
            self.sum(&terms)
        };
        let product = rows.iter().map(|row| match right.rows() {
            Some(others) => (0..others[0].len())
                .map(|j| dot(row, others.iter().map(|other| &other[j]).collect()))
                .collect(),
            None => dot(row, items.iter().collect()),
        });
        product.collect()
    }

    pub(in crate::language) fn divide(&mut self, left: &Value, right: &Value) -> Result<Value> {
        let is_divisor = matches!(
            right,
            Value::Scalar(_) | Value::Numerical(_) | Value::Element(_)
        ) || matches!(right, Value::Form(form) if is_even(form));
        if !is_divisor {
            return Err(undefined("divide", left, right));
        }
        let inverse = self.power(right, &(-1i64).into())?;
        self.multiply(left, &inverse)
    }

    pub(in crate::language) fn wedge(&mut self, left: &Value, right: &Value) -> Result<Value> {
        let (left, right) = self.aligned_pair(left, right)?;
        match (&left, &right) {
            (Value::Scalar(_), _) | (_, Value::Scalar(_)) => return self.multiply(&left, &right),
            (Value::Element(a), Value::Element(_)) if a.algebra.is_commutative() => {
                return self.multiply(&left, &right);
            }
            (Value::List(_), Value::List(_)) => {
                return self.matrix_product(&left, &right, Self::wedge);
            }
            _ => {}
        }
        if let (Some(a), Some(b)) = (left.read::<Form>(), right.read::<Form>()) {
            return Ok(a.wedge(&b).into());
        }
        let (Some(a), Some(b)) = (left.read::<Tensor>(), right.read::<Tensor>()) else {
            return Err(undefined("wedge", &left, &right));
        };
        let (p, q) = (a.slots().len(), b.slots().len());
        if let (Some(x), Some(y)) = (
            a.as_exterior(Variance::Upper),
            b.as_exterior(Variance::Upper),
        ) {
            return Ok(Tensor::alternating(
                &a.slots()[0].frame,
                Variance::Upper,
                p + q,
                &exterior::wedge(&x, &y),
            )
            .into());
        }
        Ok(match (
            left.read::<Form>().is_some(),
            right.read::<Form>().is_some(),
        ) {
            (false, true) if a.is_valued_form() => {
                a.product(&b, &[])?.wedged(a.form_degree(), q)?
            }
            (true, false) if b.is_valued_form() => {
                let sign = if p * b.form_degree() % 2 == 0 { 1 } else { -1 };
                b.product(&a, &[])?
                    .wedged(b.form_degree(), p)?
                    .scaled(&sign.into())
            }
            _ if is_endomorphism(&a) && b.is_valued_form() => a.acting_on(&b)?,
            _ if a
                .slots()
                .iter()
                .chain(b.slots())
                .all(|slot| *slot == a.slots()[0] && !slot.frame.is_tangent()) =>
            {
                a.product(&b, &[])?.wedged(p, q)?
            }
            _ => {
                return Err(undefined("wedge", &left, &right).help(
                    "/\\ joins two forms, two multivectors, or a bundle-valued form and a form",
                ));
            }
        }
        .into())
    }

    pub(in crate::language) fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        let count = exponent.read::<i64>();
        match (base, exponent) {
            (Value::Scalar(base), Value::Scalar(exponent)) => {
                let (base, exponent) = self.atlas().align(&(base.clone(), exponent.clone()))?;
                Ok(base.pow_scalar(&exponent)?.into())
            }
            (Value::Element(element), _) if let Some(count) = count => {
                Ok(element.pow(count)?.into())
            }
            (Value::Element(_), Value::Scalar(exponent)) => {
                self.function_of(base, &|x| x.pow_scalar(exponent))
            }
            (Value::Form(form), _) if !is_even(form) && count == Some(2) && form.has_degree(1) => {
                self.multiply(base, base)
            }
            (Value::Form(form), _) if !is_even(form) && count != Some(1) => {
                Err(Diagnostic::error("a form of odd degree has no such power")
                    .help("dx^2 is the symmetric square; write /\\ for the wedge product"))
            }
            (Value::Form(_) | Value::Numerical(_), Value::Scalar(exponent)) if count != Some(1) => {
                self.function_of(base, &|x| x.pow_scalar(exponent))
            }
            (Value::Scalar(base), Value::Numerical(_)) => {
                self.function_of(exponent, &|x| base.pow_scalar(x))
            }
            (Value::List(_) | Value::Tensor(_), _) if let Some(count @ ..0) = count => {
                let inverse = self.call_builtin("inverse", vec![base.clone()])?;
                self.power(&inverse, &count.saturating_neg().into())
            }
            (_, _) if count == Some(1) => Ok(base.clone()),
            (Value::List(_) | Value::Tensor(_) | Value::OfConnection(..), _)
                if let Some(count @ 2..) = count =>
            {
                crate::budget::check(crate::budget::Limit::Exponent, count as usize);
                (1..count).try_fold(base.clone(), |power, _| self.multiply(&power, base))
            }
            _ => Err(Diagnostic::error(format!(
                "cannot raise {} to this power",
                base.a_kind()
            ))),
        }
    }

    /// Applies a function of one scalar to a scalar, a numerical value, or a form of even degrees,
    /// for which the Taylor series ends.
    pub(in crate::language) fn function_of(
        &mut self,
        value: &Value,
        function: &dyn Fn(&Scalar) -> crate::scalar::Result<Scalar>,
    ) -> Result<Value> {
        match value {
            Value::Scalar(scalar) => Ok(function(scalar)?.into()),
            Value::Numerical(ball) => finite(ball.through(function)?),
            Value::Element(element) => elements::function_of(element, function),
            Value::List(items) if value.rows().is_none() => items
                .iter()
                .map(|item| self.function_of(item, function))
                .collect(),
            Value::Form(form) if is_even(form) => {
                let (start, step) = (
                    form.coefficient(Default::default()),
                    Symbol::auxiliary(Range::default()),
                );
                let series = function(&(&start + Scalar::from(step)))?.series(
                    step,
                    &Scalar::zero(),
                    form.frame().rank() as i64 / 2,
                )?;
                if series.first().is_some_and(|(power, _)| *power < 0) {
                    return Err(Diagnostic::error(
                        "this needs a form whose part of degree 0 is not zero",
                    ));
                }
                let nilpotent = form.filtered(|blade| blade.degree() > 0);
                let term = |(power, coefficient): (i64, Scalar)| {
                    (0..power).fold(Form::function(form.frame().clone(), coefficient), |p, _| {
                        p.wedge(&nilpotent)
                    })
                };
                Ok(series
                    .into_iter()
                    .map(term)
                    .fold(form.filtered(|_| false), |sum, term| sum.plus(1, &term))
                    .into())
            }
            other => Err(Diagnostic::error(format!(
                "this function needs a scalar or a form of even degrees, not {}",
                other.a_kind()
            ))),
        }
    }
}

fn line_element(tensor: Tensor, products: Option<Vec<crate::geometry::TypedProduct>>) -> Value {
    match products {
        Some(_) => Value::Tensor(Arc::new(TensorValue {
            tensor,
            label: "T".into(),
            products,
        })),
        None => tensor.into(),
    }
}

fn symmetric_product(left: &Tensor, right: &Tensor) -> Result<Value> {
    let tensor = left
        .product(right, &[])?
        .symmetrized(&[0, 1], Parity::Even)?;
    Ok(line_element(
        tensor,
        Some(vec![(Scalar::one(), [left.vector(), right.vector()])]),
    ))
}

fn is_endomorphism(tensor: &Tensor) -> bool {
    matches!(tensor.slots(), [up, down, ..] if up.variance == Variance::Upper && down.variance == Variance::Lower && up.frame == down.frame)
}
