//! Parses operators, literals and function calls. Location paths are in `paths`.

use std::ops::Range;

use super::ast::{Arithmetic, Call, Comparison, Expr, Prefix, Variable};
use super::lexer::{Spanned, Token, tokenize};
use super::library::{Function, SIGNATURES, describe_arity, similar_to};
use crate::base::error::quoted;
use crate::base::{Error, Result};
use crate::query::doubts::TextOrdering;
use crate::query::pattern::Pattern;
use crate::query::strings::Translation;
use crate::query::value::Type;
use crate::query::{QueryOptions, error_at};

/// How deep brackets and calls may nest. Parsing, planning, evaluating and dropping recurse once a
/// level, and this many fit a 2 MiB stack in a debug build.
const MAX_DEPTH: usize = 100;

pub(in crate::query) struct Parsed {
    pub expr: Expr,
    pub prefixes: Vec<Prefix>,
    pub text_orderings: Vec<TextOrdering>,
}

pub(in crate::query) fn parse(source: &str, options: &QueryOptions) -> Result<Parsed> {
    let mut parser = Parser {
        source,
        options,
        tokens: tokenize(source)?,
        next: 0,
        depth: 0,
        prefixes: Vec::new(),
        name_tests: 0,
        text_orderings: Vec::new(),
    };
    if parser.peek() == Token::End {
        return Err(error_at(source, 0, "the expression is empty"));
    }
    let expr = parser.expr()?;
    if parser.peek() != Token::End {
        return Err(parser.unexpected("an operator or the end of the expression"));
    }
    Ok(Parsed { expr, prefixes: parser.prefixes, text_orderings: parser.text_orderings })
}

pub(super) struct Parser<'s> {
    pub source: &'s str,
    pub options: &'s QueryOptions,
    tokens: Vec<Spanned<'s>>,
    next: usize,
    depth: usize,
    pub prefixes: Vec<Prefix>,
    pub name_tests: u32,
    text_orderings: Vec<TextOrdering>,
}

/// An operator that still lacks its right side.
struct Waiting {
    left: Expr,
    operator: Operator,
    offset: usize,
}

#[derive(Clone, Copy)]
enum Operator {
    Or,
    And,
    Compare(Comparison),
    Compute(Arithmetic),
}

impl Operator {
    fn of(token: Token<'_>) -> Option<Self> {
        Some(match token {
            Token::Name("or") => Self::Or,
            Token::Name("and") => Self::And,
            Token::Compare(comparison) => Self::Compare(comparison),
            Token::Symbol("+") => Self::Compute(Arithmetic::Add),
            Token::Symbol("-") => Self::Compute(Arithmetic::Subtract),
            Token::Name("*") => Self::Compute(Arithmetic::Multiply),
            Token::Name("div") => Self::Compute(Arithmetic::Divide),
            Token::Name("mod") => Self::Compute(Arithmetic::Modulo),
            _ => return None,
        })
    }

    fn precedence(self) -> u8 {
        match self {
            Self::Or => 0,
            Self::And => 1,
            Self::Compare(comparison) if comparison.is_equality() => 2,
            Self::Compare(_) => 3,
            Self::Compute(Arithmetic::Add | Arithmetic::Subtract) => 4,
            Self::Compute(_) => 5,
        }
    }

    /// A list is evaluated from the left, so applying an operator to one is appending to it.
    fn join(self, left: Expr, right: Expr) -> Expr {
        fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
            list.push(item);
            list
        }
        match (self, left) {
            (Self::Or, Expr::Or(list)) => Expr::Or(pushed(list, right)),
            (Self::Or, left) => Expr::Or(vec![left, right]),
            (Self::And, Expr::And(list)) => Expr::And(pushed(list, right)),
            (Self::And, left) => Expr::And(vec![left, right]),
            (Self::Compare(how), Expr::Compare(first, rest)) => {
                Expr::Compare(first, pushed(rest, (how, right)))
            }
            (Self::Compare(how), left) => Expr::Compare(Box::new(left), vec![(how, right)]),
            (Self::Compute(how), Expr::Compute(first, rest)) => {
                Expr::Compute(first, pushed(rest, (how, right)))
            }
            (Self::Compute(how), left) => Expr::Compute(Box::new(left), vec![(how, right)]),
        }
    }
}

impl<'s> Parser<'s> {
    pub(super) fn peek(&self) -> Token<'s> {
        self.tokens[self.next].0
    }

    pub(super) fn peek_second(&self) -> Token<'s> {
        self.tokens.get(self.next + 1).map_or(Token::End, |(token, _)| *token)
    }

    /// Where the next token starts.
    pub(super) fn offset(&self) -> usize {
        self.tokens[self.next].1.start
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn span_from(&self, start: usize) -> Range<usize> {
        start..self.tokens[self.next - 1].1.end
    }

    /// Whether no bracket or call is open.
    pub(super) fn is_outermost(&self) -> bool {
        self.depth == 1
    }

    pub(super) fn advance(&mut self) {
        self.next += 1;
    }

    pub(super) fn eat(&mut self, symbol: &'static str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, symbol: &'static str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        let message = match &self.tokens[self.next] {
            (Token::End, _) => format!("expected {wanted}, but the expression ends"),
            (_, span) => format!("expected {wanted}, found {}", quoted(&self.source[span.clone()])),
        };
        error_at(self.source, self.offset(), message)
    }

    pub(super) fn require_nodes(&self, expr: &Expr, offset: usize, user: &str) -> Result<()> {
        match expr.static_type() {
            None | Some(Type::Nodes) => Ok(()),
            Some(found) => Err(error_at(
                self.source,
                offset,
                format!("{user} needs nodes, but this is {found}"),
            )),
        }
    }

    /// `Expr ::= OrExpr`
    pub(super) fn expr(&mut self) -> Result<Expr> {
        if self.depth > MAX_DEPTH {
            let message = format!("the expression nests deeper than the limit of {MAX_DEPTH}");
            return Err(error_at(self.source, self.offset(), message));
        }
        self.depth += 1;
        let expr = self.operators();
        self.depth -= 1;
        expr
    }

    /// `UnaryExpr (Operator UnaryExpr)*`, with a stack of the operators that still lack their right
    /// side.
    fn operators(&mut self) -> Result<Expr> {
        let mut waiting: Vec<Waiting> = Vec::new();
        loop {
            let mut operand = self.unary()?;
            let next = Operator::of(self.peek());
            let floor = next.map_or(0, Operator::precedence);
            while let Some(ready) = waiting.pop_if(|it| it.operator.precedence() >= floor) {
                self.note_text_ordering(&ready, &operand);
                operand = ready.operator.join(ready.left, operand);
            }
            let Some(operator) = next else { return Ok(operand) };
            waiting.push(Waiting { left: operand, operator, offset: self.offset() });
            self.advance();
        }
    }

    fn note_text_ordering(&mut self, waiting: &Waiting, right: &Expr) {
        let Operator::Compare(how) = waiting.operator else { return };
        let find = |side| TextOrdering::find(how, side, waiting.offset, self.options);
        self.text_orderings.extend([&waiting.left, right].into_iter().find_map(find));
    }

    /// `UnaryExpr ::= '-'* UnionExpr`
    fn unary(&mut self) -> Result<Expr> {
        let mut sign = None;
        while self.eat("-") {
            sign = Some(-sign.unwrap_or(1.0));
        }
        Ok(match (sign, self.union()?) {
            (None, operand) => operand,
            (Some(sign), Expr::Number(number)) => Expr::Number(sign * number),
            (Some(sign), operand) => {
                Operator::Compute(Arithmetic::Multiply).join(operand, Expr::Number(sign))
            }
        })
    }

    /// `UnionExpr ::= PathExpr ('|' PathExpr)*`
    fn union(&mut self) -> Result<Expr> {
        let mut operands = Vec::new();
        loop {
            let offset = self.offset();
            let operand = self.path()?;
            let continues = self.eat("|");
            if operands.is_empty() && !continues {
                return Ok(operand);
            }
            self.require_nodes(&operand, offset, "`|`")?;
            operands.push(operand);
            if !continues {
                return Ok(Expr::Union(operands));
            }
        }
    }

    /// `PrimaryExpr ::= VariableReference | '(' Expr ')' | Literal | Number | FunctionCall`
    pub(super) fn primary(&mut self) -> Result<Expr> {
        let offset = self.offset();
        let expr = match self.peek() {
            Token::Number(number) => Expr::Number(number),
            Token::Literal(text) => Expr::Literal(text.into()),
            Token::Variable(name) => Expr::Variable(Variable { name: name.into(), offset }),
            Token::Name(name) => return self.call(name),
            Token::Symbol("(") => {
                self.advance();
                let inner = self.expr()?;
                return self.expect(")").map(|()| inner);
            }
            _ => return Err(self.unexpected("a path or a value")),
        };
        self.advance();
        Ok(expr)
    }

    /// `FunctionCall ::= FunctionName '(' (Expr (',' Expr)*)? ')'`
    fn call(&mut self, name: &str) -> Result<Expr> {
        let offset = self.offset();
        let Some((_, function, result, arity)) = SIGNATURES.iter().find(|it| it.0 == name) else {
            return Err(self.unknown_function(name));
        };
        self.advance();
        self.expect("(")?;
        let (mut arguments, mut offsets) = (Vec::new(), Vec::new());
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            offsets.push(self.offset());
            arguments.push(self.expr()?);
        }
        if !arity.contains(&arguments.len()) {
            let message =
                format!("`{name}()` takes {}, not {}", describe_arity(arity), arguments.len());
            return Err(error_at(self.source, offset, message));
        }
        let first_type = arguments.first().and_then(Expr::static_type);
        let is_list_for_nodes = function.takes_list() && first_type == Some(Type::Strings);
        if arguments.is_empty() && *arity.end() == 1 {
            arguments.push(Expr::relative_path(Vec::new(), offset));
        } else if *function == Function::Lang {
            arguments.push(self.language_attribute(offset)?);
        } else if function.takes_nodes() && !is_list_for_nodes {
            self.require_nodes(&arguments[0], offsets[0], &format!("`{name}()`"))?;
        }
        let result = match (function, first_type) {
            (Function::DistinctValues, Some(found)) if found != Type::Nodes => Type::Strings,
            _ => *result,
        };
        let mut call = Call::new(*function, result, arguments, offset);
        self.compile_literal_arguments(&mut call, &offsets)?;
        Ok(Expr::Call(call))
    }

    fn unknown_function(&self, name: &str) -> Error {
        let error = error_at(self.source, self.offset(), format!("unknown function `{name}()`"));
        match similar_to(name) {
            Some(known) => error.with_hint(format!("did you mean `{known}()`?")),
            None => error,
        }
    }

    /// Builds patterns and tables now, so that it happens once and a mistake shows before any
    /// document is read.
    fn compile_literal_arguments(&self, call: &mut Call, offsets: &[usize]) -> Result<()> {
        let literal = |index: usize| match call.arguments.get(index) {
            Some(Expr::Literal(text)) => Some(&**text),
            Some(_) => None,
            None => Some(""),
        };
        if let (Function::Translate, Some(from), Some(to)) = (call.function, literal(1), literal(2))
        {
            call.translation = Some(Box::new(Translation::new(from, to)));
        }
        if let Some(flags) = call.function.flags_argument().and_then(literal)
            && let Some(Expr::Literal(source)) = call.arguments.get(1)
        {
            let fault =
                |argument: usize| move |message| error_at(self.source, offsets[argument], message);
            let check = |pattern: &Pattern| match (call.function, literal(2)) {
                (Function::Tokenize, _) => pattern.check_separator().map_err(fault(1)),
                (Function::Replace, Some(with)) => {
                    pattern.replace("".into(), with, 0).map(drop).map_err(fault(2))
                }
                _ => Ok(()),
            };
            call.pattern.with(source, flags, check).map_err(fault(1))??;
        }
        Ok(())
    }
}
