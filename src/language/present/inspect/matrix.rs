//! The matrices ω and Ω, and where an entry of ω was typed.

use crate::geometry::{Connection, Form, Frame, Located};
use crate::language::syntax::{self, Expr, ExprKind, StatementKind};
use crate::language::value::expect;
use crate::language::{Environment, Result, Span, Value};

/// ω or Ω row by row, with the names of its frame and of that frame's elements.
pub(crate) struct ConnectionMatrix {
    pub frame: String,
    pub basis: Vec<String>,
    pub entries: Vec<Vec<Value>>,
}

impl Environment {
    /// The forms of a connection or metric in `frame`, or in its own if it cannot go there.
    pub(crate) fn connection_matrix(
        &self,
        connection: &Value,
        frame: Option<&Value>,
        curvature: bool,
    ) -> Result<ConnectionMatrix> {
        let (own, atlas) = (
            expect::<Connection>(connection, "the subject")?,
            self.atlas(),
        );
        let frame = frame
            .and_then(Value::read::<Frame>)
            .filter(|frame| frame.chart().manifold() == own.bundle().base());
        let moved =
            frame.and_then(|frame| own.to(atlas, &own.place().moved_to(atlas, &[frame])).ok());
        let connection = moved.unwrap_or(own);
        let matrix = if curvature {
            connection.curvature()
        } else {
            connection.forms()?
        };
        let entry = |terms: &_| Form::new(connection.base().clone(), Clone::clone(terms)).into();
        Ok(ConnectionMatrix {
            frame: connection.frame().name(),
            basis: connection.frame().members(),
            entries: (0..matrix.rows())
                .map(|row| matrix.row(row).iter().map(entry).collect())
                .collect(),
        })
    }
}

/// The text of one entry, if `source` writes out the matrix of that connection in that frame.
pub(crate) fn entry_span(
    source: &str,
    connection: &str,
    frame: &str,
    row: usize,
    column: usize,
) -> Option<Span> {
    fn item(list: &Expr, position: usize) -> Option<&Expr> {
        match &list.kind {
            ExprKind::List(items) => items.get(position),
            _ => None,
        }
    }
    let statements = syntax::parse(source).ok()?;
    let forms = statements
        .iter()
        .rev()
        .find_map(|statement| match &statement.kind {
            StatementKind::Connection { name, forms } if name.text == connection => Some(forms),
            _ => None,
        })?;
    let matrix = &forms.iter().find(|given| given.name.text == frame)?.value;
    Some(item(item(matrix, row)?, column)?.span)
}
