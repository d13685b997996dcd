//! Abstract index notation: `R[^a, _b]*v[^b]` sums over the repeated index.

use std::sync::Arc;

use super::environment::Evaluator;
use crate::geometry::{Tensor, Variance};
use crate::language::syntax::AbstractIndex;
use crate::language::value::expect;
use crate::language::value::{Aspect, Indexed};
use crate::language::{Diagnostic, Result, Value};
use crate::typeset::IndexPosition;

fn variance(index: &AbstractIndex) -> Variance {
    if index.position == IndexPosition::Upper {
        Variance::Upper
    } else {
        Variance::Lower
    }
}

fn labelled(tensor: Tensor, labels: Vec<String>) -> Value {
    if labels.is_empty() {
        tensor.into()
    } else {
        Value::Indexed(Arc::new(Indexed { tensor, labels }))
    }
}

fn summed_twice(label: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "the index {label} is repeated in the same position"
    ))
    .help("a summed index appears once up and once down; raise(g, T) and lower(g, T) move slots")
}

impl Indexed {
    pub(super) fn with_tensor(&self, tensor: Tensor) -> Value {
        labelled(tensor, self.labels.clone())
    }

    /// The product, summed over each label that both have. Both are in one place.
    pub(in crate::language) fn times(&self, other: &Self) -> Result<Value> {
        let partner = |(own, label): (usize, &String)| {
            Some((own, other.labels.iter().position(|other| other == label)?))
        };
        let pairs: Vec<_> = self.labels.iter().enumerate().filter_map(partner).collect();
        if let Some((own, _)) = pairs
            .iter()
            .find(|&&(a, b)| self.tensor.slots()[a].variance == other.tensor.slots()[b].variance)
        {
            return Err(summed_twice(&self.labels[*own]));
        }
        let free = self
            .labels
            .iter()
            .chain(&other.labels)
            .filter(|label| !(self.labels.contains(label) && other.labels.contains(label)));
        Ok(labelled(
            self.tensor.product(&other.tensor, &pairs)?,
            free.cloned().collect(),
        ))
    }

    /// The tensor with its slots in the order of the labels.
    fn ordered(&self, labels: &[String]) -> Result<Tensor> {
        let order = labels
            .iter()
            .map(|label| self.labels.iter().position(|own| own == label));
        let is_complete =
            self.labels.iter().all(|own| labels.contains(own)) && labels.len() == self.labels.len();
        let order = order
            .collect::<Option<Vec<_>>>()
            .filter(|_| is_complete)
            .ok_or_else(|| {
                Diagnostic::error(format!(
                    "the free indices differ: {} here, and {} there",
                    labels.join(", "),
                    self.labels.join(", ")
                ))
            })?;
        Ok(self.tensor.permuted(&order))
    }
}

fn check_positions(tensor: &Tensor, indices: &[AbstractIndex]) -> Result<()> {
    if indices.len() != tensor.slots().len() {
        return Err(Diagnostic::error(format!(
            "a {} has {} slots, and {} indices are given",
            tensor.describe(),
            tensor.slots().len(),
            indices.len()
        )));
    }
    match indices
        .iter()
        .zip(tensor.slots())
        .find(|(index, slot)| variance(index) != slot.variance)
    {
        Some((index, slot)) => {
            let (level, mark) = if slot.variance == Variance::Upper {
                ("an upper", '^')
            } else {
                ("a lower", '_')
            };
            Err(Diagnostic::error(format!("this is {level} slot"))
                .help(format!(
                    "write {mark}{}, or move the slot with raise(g, T, k) or lower(g, T, k)",
                    index.name.text
                ))
                .at(index.name.span))
        }
        None => Ok(()),
    }
}

impl Evaluator<'_> {
    pub(super) fn with_indices(
        &mut self,
        subject: &Value,
        indices: &[AbstractIndex],
    ) -> Result<Value> {
        self.lift(std::slice::from_ref(subject), &|_, subject| {
            let mut tensor: Tensor = match &subject[0] {
                Value::OfConnection(connection, Aspect::Coefficients) => {
                    connection.coefficients()?
                }
                Value::Form(form) if form.terms().is_empty() => form.tensor(indices.len()),
                Value::Metric(metric)
                    if indices
                        .iter()
                        .all(|index| variance(index) == Variance::Upper) =>
                {
                    metric.inverse_tensor()
                }
                other => expect(other, "what takes indices")?,
            };
            check_positions(&tensor, indices)?;
            let mut labels: Vec<String> = Vec::new();
            for index in indices {
                let Some(earlier) = labels.iter().position(|label| *label == index.name.text)
                else {
                    labels.push(index.name.text.clone());
                    continue;
                };
                if tensor.slots()[earlier].variance == variance(index) {
                    return Err(summed_twice(&index.name.text).at(index.name.span));
                }
                tensor = tensor.trace(earlier, labels.len())?;
                labels.remove(earlier);
            }
            Ok(labelled(tensor, labels))
        })
    }

    /// The terms are in one place, and `model` is one of them.
    pub(super) fn indexed_sum<'v>(
        &self,
        model: &Value,
        terms: impl Iterator<Item = (i64, &'v Value)>,
    ) -> Result<Value> {
        let Value::Indexed(model) = model else {
            return Ok(model.clone());
        };
        let tensors = terms.map(|(multiple, term)| match term {
            Value::Indexed(term) => Ok((multiple, term.ordered(&model.labels)?)),
            _ => Err(Diagnostic::error(format!(
                "every term needs the free indices {}",
                model.labels.join(", ")
            ))),
        });
        Ok(model.with_tensor(Tensor::sum(&tensors.collect::<Result<Vec<_>>>()?)?))
    }

    /// The tensor that a statement shows or binds: with its slots in the order of `indices`, if
    /// there are any, and else in order of appearance.
    pub(in crate::language) fn without_indices(
        &mut self,
        value: Value,
        indices: &[AbstractIndex],
    ) -> Result<Value> {
        if indices.is_empty() && !matches!(value, Value::Indexed(_) | Value::At(..)) {
            return Ok(value);
        }
        self.lift(&[value], &|_, value| match &value[0] {
            Value::Indexed(indexed) if indices.is_empty() => Ok(indexed.tensor.clone().into()),
            Value::Indexed(indexed) => {
                let tensor = indexed.ordered(
                    &indices
                        .iter()
                        .map(|index| index.name.text.clone())
                        .collect::<Vec<_>>(),
                )?;
                check_positions(&tensor, indices)?;
                Ok(tensor.with_symmetries_found().into())
            }
            other if indices.is_empty() => Ok(other.clone()),
            _ => Err(Diagnostic::error(
                "the left side has free indices, and the right side has none",
            )),
        })
    }
}
