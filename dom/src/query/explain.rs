//! Says why a path matches nothing.

use std::ops::ControlFlow::{Break, Continue};

use foldhash::HashSet;

use super::eval::{Evaluator, Focus, collect, take_first, whole_axis};
use super::syntax::ast::{Axis, Expr, NamespaceTest, Path, Start, Step, Test};
use crate::tree::{Node, NodeKind};

const MOST_LISTED: usize = 20;

pub(super) fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> = names.iter().take(MOST_LISTED).map(AsRef::as_ref).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub(super) fn why_empty<'d>(
    evaluator: &Evaluator<'_, 'd>,
    expr: &Expr,
    focus: Focus<'d>,
) -> Option<String> {
    match expr {
        _ if evaluator.first(expr, focus).is_some() => None,
        Expr::Path(path) => why_path_is_empty(evaluator, path, focus),
        Expr::Union(operands) => {
            let reasons: Vec<_> =
                operands.iter().filter_map(|it| why_empty(evaluator, it, focus)).collect();
            Some(reasons.join("; and ")).filter(|joined| !joined.is_empty())
        }
        _ => None,
    }
}

fn why_path_is_empty<'d>(
    evaluator: &Evaluator<'_, 'd>,
    path: &Path,
    focus: Focus<'d>,
) -> Option<String> {
    let counts: Vec<_> = (0..path.steps.len()).collect();
    let gives_nodes =
        |&count: &usize| take_first(|sink| evaluator.walk(path, count, focus, sink)).is_some();
    let Some(failing) = counts.partition_point(gives_nodes).checked_sub(1) else {
        let Start::Filter(inner, _) = &path.start else { return None };
        return match evaluator.nodes(inner, focus).len() {
            0 => why_empty(evaluator, inner, focus),
            count => Some(format!("the predicates leave none of {}", counted(count))),
        };
    };
    let step = &path.steps[failing];
    // `//x[1]` is two steps to the evaluator and one to its author.
    let after_slashes = path.steps[..failing].last().is_some_and(|it| it.span.is_empty());
    let contexts =
        collect(|sink| evaluator.walk(path, failing - usize::from(after_slashes), focus, sink));
    let place = match contexts[..] {
        [only] => only.path(),
        _ => evaluator.source()[path.offset..step.span.start].trim().to_owned(),
    };
    let contexts = if after_slashes {
        collect(|sink| evaluator.walk(path, failing, focus, sink))
    } else {
        contexts
    };
    let relation = if after_slashes { "anywhere under" } else { relation(step.axis) };

    let marker = if step.axis == Axis::Attribute { "@" } else { "" };
    let test =
        format!("`{marker}{}`", evaluator.source()[step.test_span.clone()].trim_start_matches('/'));
    let is_declaration = matches!(step.test, Test::Declaration(_));
    let present = match is_declaration {
        true => contexts.iter().flat_map(|node| node.namespace_declarations()).collect(),
        false => nodes_on_axis(step.axis, &contexts),
    };
    let matching = present.iter().filter(|&&node| evaluator.passes_test(step, node)).count();
    if matching > 0 {
        let predicates = evaluator.source()[step.test_span.end..step.span.end].trim();
        return Some(format!(
            "{matching} {test} {relation} {place}, but none passes `{predicates}`"
        ));
    }
    let names = names_of(&present, step);
    Some(match (names.is_empty(), step.axis) {
        (true, _) if is_declaration => {
            format!("no {test} {relation} {place}; it declares no prefix")
        }
        (true, Axis::Attribute) => format!("no {test} {relation} {place}; it has no attributes"),
        (true, Axis::Child | Axis::Descendant) => {
            format!("no {test} {relation} {place}; it has no child elements")
        }
        (true, _) => format!("no {test} {relation} {place}"),
        (false, _) => format!("no {test} {relation} {place}; it has: {}", listed(&names)),
    })
}

fn counted(count: usize) -> String {
    format!("{count} node{}", if count == 1 { "" } else { "s" })
}

fn relation(axis: Axis) -> &'static str {
    match axis {
        Axis::Child => "under",
        Axis::Descendant | Axis::DescendantOrSelf => "anywhere under",
        Axis::Attribute | Axis::Namespace => "on",
        Axis::Itself => "at",
        Axis::Parent => "directly above",
        Axis::Ancestor | Axis::AncestorOrSelf => "above",
        Axis::FollowingSibling => "among the siblings after",
        Axis::PrecedingSibling => "among the siblings before",
        Axis::Following => "after",
        Axis::Preceding => "before",
    }
}

fn nodes_on_axis<'d>(axis: Axis, contexts: &[Node<'d>]) -> Vec<Node<'d>> {
    let mut contexts = contexts.to_vec();
    contexts.sort();
    if axis == Axis::Preceding {
        contexts.drain(..contexts.len().saturating_sub(1));
    }
    let (mut seen, mut nodes) = (HashSet::default(), Vec::new());
    for context in contexts {
        // Taken in this order, the rest of an axis is known once one of its nodes is.
        let _ = whole_axis(axis, context, &mut |node| {
            if !seen.insert(node) {
                return Break(());
            }
            nodes.push(node);
            Continue(())
        });
    }
    nodes
}

/// The distinct names, those most like the wanted one first.
fn names_of(nodes: &[Node<'_>], step: &Step) -> Vec<String> {
    let (wanted, is_by_uri) = match &step.test {
        Test::Name(test) => (
            test.local.as_deref().unwrap_or(""),
            !matches!(test.namespace, NamespaceTest::Unprefixed),
        ),
        _ => ("", false),
    };
    let mut seen = HashSet::default();
    let mut named: Vec<_> = nodes
        .iter()
        .filter(|node| {
            matches!(node.kind(), NodeKind::Element | NodeKind::Attribute | NodeKind::Namespace)
        })
        .filter(|node| {
            !node.local_name().is_empty() && seen.insert((node.qualified_name(), node.namespace()))
        })
        .collect();
    if named.len() > MOST_LISTED {
        named.sort_by_cached_key(|node| std::cmp::Reverse(likeness(node.local_name(), wanted)));
    }
    let describe = |node: &Node<'_>| {
        let marker = match (node.kind(), &step.test) {
            (NodeKind::Attribute, _) => "@",
            (_, Test::Declaration(_)) => "@xmlns:",
            _ => "",
        };
        let namespace = match node.namespace() {
            _ if !is_by_uri || node.local_name() != wanted => String::new(),
            Some(uri) => format!(" (in namespace {uri})"),
            None => " (in no namespace)".into(),
        };
        format!("{marker}{}{namespace}", node.qualified_name())
    };
    let mut shown = HashSet::default();
    named.into_iter().map(describe).filter(|name| shown.insert(name.clone())).collect()
}

/// How many bytes two names share at their two ends, which one slip leaves nearly all of.
fn likeness(name: &str, wanted: &str) -> usize {
    let same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
    name.bytes().zip(wanted.bytes()).take_while(same).count()
        + name.bytes().rev().zip(wanted.bytes().rev()).take_while(same).count()
}
