use arborxml::convert::{Columns, Outline, ToCsv};
use arborxml::{Document, Query};

fn table(xml: &str) -> String {
    let doc = Document::parse(xml).unwrap();
    let mut outline = Outline::new();
    doc.root_element().child_elements().for_each(|record| outline.learn(record));
    let (mut columns, mut csv) = (Columns::all(&outline), ToCsv::new(Vec::new()));
    csv.write(columns.names()).unwrap();
    for record in doc.root_element().child_elements() {
        csv.write(columns.row(record).unwrap()).unwrap();
    }
    String::from_utf8(csv.finish().unwrap()).unwrap()
}

#[test]
fn every_column_that_any_record_has_is_there() {
    assert_eq!(table("<t><r><a>1</a></r><r><b>2</b></r></t>"), "a,b\n1,\n,2\n");
    assert_eq!(
        table("<t><r><n><f>1</f></n></r><r id='2'><n k='3'/></r></t>"),
        "id,n.k,n.f\n,,1\n2,3,\n"
    );
    assert_eq!(table("<t><r>a,\"b\n</r><r/></t>"), "r\n\"a,\"\"b\n\"\n\"\"\n");
}

#[test]
fn repeats_share_a_cell_and_line_up() {
    assert_eq!(
        table(r"<t><r><a><x>1|\</x></a><a k='2'/><a><x>3</x></a><s>|</s></r><r/></t>"),
        "a.k,a.x,s\n|2|,1\\|\\\\||3,|\n,,\n"
    );
}

#[test]
fn records_of_different_names_say_which_they_are() {
    assert_eq!(
        table("<c><host k='1'>a</host><port>80</port></c>"),
        "#name,#text,k\nhost,a,1\nport,80,\n"
    );
}

#[test]
fn no_two_columns_have_one_name() {
    assert_eq!(table("<t><r><n k='1'><k>2</k></n><n.k>3</n.k></r></t>"), "n.@k,n.k,n.k#2\n1,2,3\n");
}

#[test]
fn formulas_stay_text_unless_cells_are_raw() {
    let written = |cell: &str, raw| {
        let mut csv = ToCsv::new(Vec::new()).raw_cells(raw);
        csv.write(&[cell]).unwrap();
        String::from_utf8(csv.finish().unwrap()).unwrap()
    };
    for formula in ["=1+1", "@x", "+A1", "-1+1", "-inf", " =1", "\tx"] {
        assert_eq!(written(formula, false), format!("'{formula}\n"));
        assert_eq!(written(formula, true), format!("{formula}\n"));
    }
    for harmless in ["-5", "-1.5e3", "a=b", "007"] {
        assert_eq!(written(harmless, false), format!("{harmless}\n"));
    }
}

#[test]
fn a_value_without_a_column_is_an_error_not_a_loss() {
    let mut outline = Outline::new();
    outline.learn(Document::parse("<r><a>1</a></r>").unwrap().root_element());
    for unseen in ["<r><b/></r>", "<r k='1'/>", "<r><a/><a/></r>", "<r>text</r>", "<s/>"] {
        let record = Document::parse(unseen).unwrap();
        assert!(Columns::all(&outline).row(record.root_element()).is_err(), "{unseen}");
    }
}

#[test]
fn chosen_columns_warn_of_a_query_that_never_matched() {
    let queries = [("n", "count(a)"), ("a", "a"), ("typo", "b")];
    let mut columns =
        Columns::chosen(queries.map(|(name, text)| (name, Query::new(text).unwrap())));
    let record = Document::parse("<r><a>1</a><a>2</a></r>").unwrap();
    assert_eq!(columns.row(record.root_element()).unwrap(), ["2", "1|2", ""]);
    let warnings = columns.warnings();
    assert!(warnings.len() == 1 && warnings[0].message().starts_with("column `typo`"));
}
