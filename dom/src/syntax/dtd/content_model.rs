//! Element declarations. We do not validate, so their syntax is checked and nothing is kept.

use crate::syntax::scan::{Fault, Scan, Scanner};

// elementdecl ::= '<!ELEMENT' S QName S contentspec S? '>'
// contentspec ::= 'EMPTY' | 'ANY' | Mixed | children
pub(super) fn element_declaration(scanner: &mut Scanner<'_>) -> Scan<()> {
    scanner.expect_space()?;
    scanner.qualified_name()?;
    scanner.expect_space()?;
    if scanner.eat("EMPTY") || scanner.eat("ANY") {
        return Ok(());
    }
    if !scanner.eat("(") {
        return Err(scanner.expected("`EMPTY`, `ANY` or `(`"));
    }
    scanner.skip_space();
    if scanner.eat("#PCDATA") { mixed(scanner) } else { children(scanner) }
}

// Mixed ::= '(' S? '#PCDATA' (S? '|' S? QName)* S? ')*' | '(' S? '#PCDATA' S? ')'
fn mixed(scanner: &mut Scanner<'_>) -> Scan<()> {
    let mut has_names = false;
    scanner.skip_space();
    while scanner.eat("|") {
        scanner.skip_space();
        scanner.qualified_name()?;
        scanner.skip_space();
        has_names = true;
    }
    scanner.expect(")")?;
    if !scanner.eat("*") && has_names {
        return Err(scanner.expected("`*` after mixed content"));
    }
    Ok(())
}

// children ::= (choice | seq) ('?' | '*' | '+')?
// cp ::= (QName | choice | seq) ('?' | '*' | '+')?
// choice ::= '(' S? cp (S? '|' S? cp)+ S? ')'
// seq ::= '(' S? cp (S? ',' S? cp)* S? ')'
fn children(scanner: &mut Scanner<'_>) -> Scan<()> {
    // The separator of each open group, once it has shown one.
    let mut groups: Vec<Option<u8>> = vec![None];
    loop {
        scanner.skip_space();
        if scanner.eat("(") {
            groups.push(None);
            continue;
        }
        scanner.qualified_name()?;
        loop {
            scanner.at += usize::from(matches!(scanner.peek(0), b'?' | b'*' | b'+'));
            let Some(group) = groups.last_mut() else { return Ok(()) };
            scanner.skip_space();
            if scanner.eat(")") {
                groups.pop();
                continue;
            }
            let separator @ (b'|' | b',') = scanner.peek(0) else {
                return Err(scanner.expected("`|`, `,` or `)`"));
            };
            if *group.get_or_insert(separator) != separator {
                return Err(Fault::syntax(scanner.at, "one group cannot use both `|` and `,`"));
            }
            scanner.at += 1;
            break;
        }
    }
}
