//! Text as people save it, and text that must be refused.

use crate::{assert_refused, column, rows};

const GAINS: [f64; 4] = [1.25, 1234.5, 0.001, -17.0];
const CLEAN: &str = "label,gain\nleft,1.25\nright,1234.5\nleft,0.001\nmid,-17\n";

#[test]
fn saved_forms_give_the_clean_values() {
    let forms = [
        CLEAN.to_owned(),
        format!("\u{FEFF}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', "\n\n,\n  \n"),
        CLEAN.trim_end().to_owned(),
        CLEAN.to_uppercase(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace('-', "\u{2212}"),
        CLEAN.replace("1234.5", "\"1,234.5\""),
        CLEAN.replace("1234.5", "1.2345D+03"),
        CLEAN.replace("right", "\"two\nlines, \"\"quoted\"\"\""),
        CLEAN.replace("right", "\"A\" grade; 5\" wide"),
        CLEAN.replace("right", "#ff0000"),
        format!("Gain,\n,\n{CLEAN}"),
        format!("Bench run\n{CLEAN}"),
        format!("# Exported: 2025-01-17\n# \"Source\n{CLEAN}"),
        format!("sep=|\n{}", CLEAN.replace(',', "|")),
        format!("```csv\n{CLEAN}```\n"),
        "label;gain\na;1,25\nb;1.234,5\nc;0,001\nd;-17\n".to_owned(),
        "label;gain\na;1,25\nb;1\u{A0}234,5\nc;1e-3\nd;-17\n".to_owned(),
        "gain\n1,25\n1234,5\n0,001\n-17\n".to_owned(),
        "Bench run\n\"\"\ngain\n1.25\n1234.5\n0.001\n-17\n".to_owned(),
        "# gain\n1.25\n1234.5\n# a remark\n0.001\n-17\n".to_owned(),
    ];
    for form in forms {
        assert_eq!(column(&form, Some("gain")), Ok(GAINS.to_vec()), "{form:?}");
        assert_eq!(column(&form, None), Ok(GAINS.to_vec()), "{form:?}");
    }
    assert_eq!(column("1.25 \n1234.5\n1e-3\n-17", None), Ok(GAINS.to_vec()));
    assert_eq!(
        column(format!("Rate,48000\n{CLEAN}"), Some("gain")),
        Ok(GAINS.to_vec())
    );
}

#[test]
fn encodings_give_the_clean_values() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let encoded: [Vec<u8>; 5] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        CLEAN
            .bytes()
            .map(|byte| if byte == b'f' { 0xE9 } else { byte })
            .collect(),
    ];
    for bytes in encoded {
        assert_eq!(column(bytes, Some("gain")), Ok(GAINS.to_vec()));
    }
    assert_refused(column(b"h\xF6he\n1\n", Some("höhe")), &["UTF-8"]);
    assert_refused(column(b"PK\x03\x04....", None), &["zip archive"]);
}

#[test]
fn bad_values_are_never_dropped() {
    for bad in [
        "NaN",
        "n/a",
        "#DIV/0!",
        "#N/A",
        "\"\"",
        "inf",
        "1e999",
        "about 1.5",
        "12V",
        "(17)",
        "-",
    ] {
        let value = bad.trim_matches('"');
        assert_refused(
            column(format!("{bad}\n1\n2\n3\n"), None),
            &["line 1", value],
        );
        for name in [None, Some("x")] {
            assert_refused(
                column(format!("x\n{bad}\n1\n2\n3\n"), name),
                &["line 2", value],
            );
            assert_refused(
                column(format!("x\r\n1\r\n2\r\n3\r\n{bad}"), name),
                &["line 5", value],
            );
        }
        assert_refused(
            column(format!("x,y\n1,2\n{bad},3\n"), Some("x")),
            &["line 3", value],
        );
        assert_eq!(
            column(format!("x,y\n1,2\n{bad},3\n"), Some("y")),
            Ok(vec![2.0, 3.0])
        );
    }
    assert_refused(column("x\nfailed\n1\n", None), &["line 2", "failed"]);
    assert_refused(column("x,y\n1,2\n3,\n", Some("y")), &["line 3", "empty"]);
}

#[test]
fn an_error_has_the_file_the_line_the_cause_and_the_fix() {
    let expected = "in.csv, line 3: in the column `gain`, `NaN` is a missing value; fill it in or remove its row";
    assert_eq!(column("gain\n1\nNaN\n", None), Err(expected.to_owned()));
}

#[test]
fn doubtful_files_are_refused() {
    let cases = [
        ("x\ty\n1,234\t1\n", Some("x"), "`1.234` or `1234`"),
        ("x;y\n1,5;1\n2.5;1\n", Some("x"), "line 3"),
        ("x,y\n1,2\n1,234.5,3\n", Some("y"), "3 cell(s), not 2"),
        ("x,y,z\n1,2,3\n4,5", Some("x"), "2 cell(s), not 3"),
        ("1,5\n2,25\n", None, "decimal marks"),
        ("x,y\n1,2\n", None, "`x`, `y`"),
        ("id,x\n1,5 V\n", None, "`id`, `x`"),
        ("x,y\n1,2\n", Some("z"), "`x`, `y`"),
        ("x,x\n1,2\n", Some("x"), "several columns"),
        (
            "1,2\n3,4\n",
            Some("2"),
            "2 unnamed column(s), \"0\" to \"1\"",
        ),
        ("1\n2\nx\n3\n", Some("x"), "unnamed"),
        ("n,x\na,1\nb,2\nTotal,3\n", Some("x"), "summary"),
        ("n,x\n\"a,1\nb,2\n\"c,3\n", Some("x"), "quote"),
        ("x\n", Some("x"), "no values"),
        ("x\n", None, "no numbers"),
        ("\n\n", None, "empty"),
    ];
    for (text, name, cause) in cases {
        assert_refused(column(text, name), &[cause]);
    }
}

#[test]
fn the_file_decides_what_a_comma_means() {
    assert_eq!(column("x;y\n1,234;1\n", Some("x")), Ok(vec![1.234]));
    assert_eq!(column("x;y\n1.234;1\n", Some("x")), Ok(vec![1.234]));
    assert_eq!(column("x;y\n1.234;0,5\n", Some("x")), Ok(vec![1234.0]));
    assert_eq!(column("x\ty\n1,234\t0.5\n", Some("x")), Ok(vec![1234.0]));
    assert_eq!(column("x\n1,234\n0,125\n", None), Ok(vec![1.234, 0.125]));
}

#[test]
fn rows_go_by_name_and_then_by_position() {
    let expected = Ok(vec![vec![1.0, 3.0], vec![2.0, 4.0]]);
    for text in [
        "H,note,W\n2,a,1\n4,b,3\n",
        "1,2\n3,4\n",
        "# h w\n2  1\n4  3\n",
        "width;height\n1;2\n3;4\n",
    ] {
        assert_eq!(rows(text, &["w", "h"]), expected, "{text:?}");
    }
    assert_refused(
        rows("height,width\n1,2\n", &["w", "h"]),
        &["`w` would not get the column `width`"],
    );
    assert_refused(rows(",a\n0,2\n", &["w", "h"]), &["row index"]);
    assert_refused(rows("1,2,3\n", &["w", "h"]), &["3 unnamed"]);
}
