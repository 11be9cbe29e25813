//! Parses location paths and filter expressions.

use super::ast::{
    Axis, Expr, NameTest, NamespaceTest, Path, Predicates, Prefix, Start, Step, Test,
};
use super::lexer::Token;
use super::parser::Parser;
use crate::base::Result;
use crate::query::value::Type;
use crate::query::{BIND_HINT, error_at};

fn node_type(name: &str) -> Option<Test> {
    match name {
        "node" => Some(Test::Node),
        "text" => Some(Test::Text),
        "comment" => Some(Test::Comment),
        "processing-instruction" => Some(Test::ProcessingInstruction(None)),
        _ => None,
    }
}

impl Parser<'_> {
    /// `PathExpr ::= LocationPath | PrimaryExpr Predicate* (('/' | '//') RelativeLocationPath)?`
    pub(super) fn path(&mut self) -> Result<Expr> {
        let offset = self.offset();
        let mut steps = Vec::new();
        let start = if self.at_step() {
            steps.push(self.step(offset)?);
            Start::Context
        } else if self.at_slash() {
            if self.eat("/") && self.at_name_or_step() {
                steps.push(self.step(offset)?);
            }
            Start::Root
        } else {
            let mut primary = self.primary()?;
            if primary.static_type() == Some(Type::Strings) && self.peek() == Token::Symbol("[") {
                primary = self.filtered_list(primary, offset)?;
            }
            if !self.at_slash() && self.peek() != Token::Symbol("[") {
                return Ok(primary);
            }
            self.require_nodes(&primary, offset, if self.at_slash() { "`/`" } else { "`[`" })?;
            Start::Filter(primary, self.predicates()?)
        };
        let is_lone_slash =
            matches!(start, Start::Root) && steps.is_empty() && self.offset() > offset;
        if !is_lone_slash {
            self.further_steps(&mut steps)?;
        }
        Ok(Expr::Path(Box::new(Path { start, steps, offset, anchor: None })))
    }

    fn at_slash(&self) -> bool {
        matches!(self.peek(), Token::Symbol("/" | "//"))
    }

    fn at_name_or_step(&self) -> bool {
        matches!(self.peek(), Token::Name(_) | Token::Symbol("." | ".." | "@"))
    }

    /// A name before `(` starts a function call instead, unless it is a node type.
    fn at_step(&self) -> bool {
        match (self.peek(), self.peek_second()) {
            (Token::Name(name), Token::Symbol("(")) => node_type(name).is_some(),
            _ => self.at_name_or_step(),
        }
    }

    /// `(('/' | '//') Step)*`
    fn further_steps(&mut self, steps: &mut Vec<Step>) -> Result<()> {
        loop {
            let offset = self.offset();
            if self.eat("//") {
                steps.push(Step::new(Axis::DescendantOrSelf, Test::Node, offset..offset));
            } else if !self.eat("/") {
                return Ok(());
            }
            steps.push(self.step(offset)?);
        }
    }

    /// `Step ::= AxisSpecifier NodeTest Predicate* | '.' | '..'`
    fn step(&mut self, offset: usize) -> Result<Step> {
        for (symbol, axis) in [(".", Axis::Itself), ("..", Axis::Parent)] {
            if self.eat(symbol) {
                return Ok(Step::new(axis, Test::Node, self.span_from(offset)));
            }
        }
        let axis = self.axis()?;
        let test_offset = self.offset();
        let test = self.node_test(axis)?;
        let mut step = Step::new(axis, test, self.span_from(test_offset));
        step.predicates = self.predicates()?;
        step.span = self.span_from(offset);
        Ok(step)
    }

    /// `AxisSpecifier ::= AxisName '::' | '@'?`
    fn axis(&mut self) -> Result<Axis> {
        let (Token::Name(name), Token::Symbol("::")) = (self.peek(), self.peek_second()) else {
            return Ok(if self.eat("@") { Axis::Attribute } else { Axis::Child });
        };
        let Some((_, axis)) = Axis::NAMED.into_iter().find(|(known, _)| *known == name) else {
            let known = Axis::NAMED.map(|(known, _)| known).join(", ");
            let error = error_at(self.source, self.offset(), format!("unknown axis `{name}`"));
            return Err(error.with_hint(format!("the axes are {known}")));
        };
        self.advance();
        self.expect("::").map(|()| axis)
    }

    /// `NodeTest ::= NameTest | NodeType '(' ')' | 'processing-instruction' '(' Literal ')'`
    fn node_test(&mut self, axis: Axis) -> Result<Test> {
        let offset = self.offset();
        let Token::Name(name) = self.peek() else {
            return Err(self.unexpected("a name, `*` or a node test such as `text()`"));
        };
        self.advance();
        if !self.eat("(") {
            return self.name_test(name, axis, offset);
        }
        let Some(mut test) = node_type(name) else {
            let error =
                error_at(self.source, offset, format!("`{name}()` cannot be a step of a path"));
            return Err(
                error.with_hint("a function takes the path as its argument, as in `string(a/b)`")
            );
        };
        if let (Test::ProcessingInstruction(target), Token::Literal(text)) =
            (&mut test, self.peek())
        {
            *target = Some(text.into());
            self.advance();
        }
        self.expect(")").map(|()| test)
    }

    /// `NameTest ::= '*' | NCName ':' '*' | '*' ':' NCName | QName`
    fn name_test(&mut self, name: &str, axis: Axis, offset: usize) -> Result<Test> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let names_elements = !matches!(axis, Axis::Attribute | Axis::Namespace);
        let ends_path =
            self.is_outermost() && matches!(self.peek(), Token::End | Token::Symbol("|"));
        let namespace = match (prefix, local) {
            ("xmlns", _) if axis == Axis::Attribute => {
                return Ok(Test::Declaration((local != "*").then(|| local.into())));
            }
            // XPath says that `@xmlns` matches nothing, but as a target it can mean only one thing.
            ("", "xmlns") if axis == Axis::Attribute && self.options.names_targets && ends_path => {
                return Ok(Test::Declaration(Some("".into())));
            }
            ("" | "*", "*") => return Ok(Test::AnyName),
            ("*", _) => NamespaceTest::Any,
            ("", _) if names_elements && self.options.uri_of("").is_some() => {
                self.prefix("", offset)?
            }
            ("", _) if self.options.strict_namespaces => NamespaceTest::Absent,
            ("", _) => NamespaceTest::Unprefixed,
            _ => self.prefix(prefix, offset)?,
        };
        self.name_tests += 1;
        let local = (local != "*").then(|| local.into());
        Ok(Test::Name(NameTest { namespace, local, number: self.name_tests }))
    }

    fn prefix(&mut self, name: &str, offset: usize) -> Result<NamespaceTest> {
        if let Some(index) = self.prefixes.iter().position(|known| &*known.name == name) {
            return Ok(NamespaceTest::Of(index));
        }
        let uri = self.options.uri_of(name);
        if uri.is_none() && self.options.strict_namespaces {
            let error = error_at(self.source, offset, format!("unknown prefix `{name}`"));
            return Err(error.with_hint(format!("with strict namespaces, {BIND_HINT}")));
        }
        self.prefixes.push(Prefix { name: name.into(), offset, uri: uri.map(Into::into) });
        Ok(NamespaceTest::Of(self.prefixes.len() - 1))
    }

    /// `ancestor-or-self::*[@xml:lang][1]/@xml:lang`. As a hidden argument of `lang()` it is
    /// indexed like any other path.
    pub(super) fn language_attribute(&mut self, offset: usize) -> Result<Expr> {
        let mut attribute = || {
            let test = self.name_test("xml:lang", Axis::Attribute, offset);
            test.map(|test| Step::new(Axis::Attribute, test, offset..offset))
        };
        let mut holder = Step::new(Axis::AncestorOrSelf, Test::AnyName, offset..offset);
        holder.predicates.leading =
            vec![Expr::relative_path(vec![attribute()?], offset), Expr::Number(1.0)];
        Ok(Expr::relative_path(vec![holder, attribute()?], offset))
    }

    /// `('[' Expr ']')*`. Planning tells the positional ones from the rest.
    fn predicates(&mut self) -> Result<Predicates> {
        let mut predicates = Predicates::default();
        while self.eat("[") {
            predicates.leading.push(self.expr()?);
            self.expect("]")?;
        }
        Ok(predicates)
    }
}
