//! Parses the predicates of a list of strings, as in `tokenize(@class)[. != 'x'][1]`.

use super::ast::{Axis, Call, Expr, Path, Start, Test};
use super::library::Function;
use super::parser::Parser;
use crate::base::Result;
use crate::query::error_at;
use crate::query::value::Type;

fn is_dot(path: &Path) -> bool {
    path.steps.iter().all(|step| {
        step.axis == Axis::Itself && matches!(step.test, Test::Node) && step.predicates.is_empty()
    })
}

impl Parser<'_> {
    /// `Predicate*` after a list that starts at `offset`.
    pub(super) fn filtered_list(&mut self, list: Expr, offset: usize) -> Result<Expr> {
        let mut arguments = vec![list];
        while self.eat("[") {
            let mut predicate = self.expr()?;
            self.expect("]")?;
            self.point_at_item(&mut predicate)?;
            arguments.push(predicate);
        }
        Ok(Expr::Call(Call::new(Function::Filter, Type::Strings, arguments, offset)))
    }

    /// Makes `.` mean the string that is being tested.
    fn point_at_item(&self, expr: &mut Expr) -> Result<()> {
        match expr {
            Expr::Path(path) if matches!(path.start, Start::Context) => {
                if !is_dot(path) {
                    let message = "no path starts here: in this predicate `.` is a string";
                    return Err(error_at(self.source, path.offset, message));
                }
                let item = Call::new(Function::ListItem, Type::String, Vec::new(), path.offset);
                *expr = Expr::Call(item);
            }
            _ => expr.operands_mut().into_iter().try_for_each(|it| self.point_at_item(it))?,
        }
        Ok(())
    }
}
