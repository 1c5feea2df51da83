//! Text as instruments and tools write it, and text with two readings.

use crate::{assert_refused, column, rows, select};
use probfp_data::Request::{self, All, Named, Row, Sole};

const LEVELS: [f64; 3] = [1.5, -2.25, 30.0];

/// Asserts the first column, and that there is one warning with all of `parts`, or none without any.
#[track_caller]
fn assert_read(text: &str, request: Request, expected: &[f64], parts: &[&str]) {
    let numbers = select(text, request).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!(&*numbers.columns[0], expected, "{text:?}");
    let warnings = numbers.warnings;
    assert_eq!(warnings.len(), parts.len().min(1), "{text:?}: {warnings:?}");
    assert!(
        parts.iter().all(|part| warnings[0].contains(part)),
        "{warnings:?}"
    );
}

#[test]
fn an_index_is_left_out() {
    for text in [
        ",x\n0,1.5\n1,-2.25\n2,30.0\n",
        ",Unnamed: 0,x\n0,4,1.5\n1,8,-2.25\n2,9,30.0\n",
        "x\n0,1.5\n1,-2.25\n2,30.0\n",
        "x\n0\t1.5\n4\t-2.25\n7\t30.0\n",
        "\"\",\"x\"\n\"1\",1.5\n\"2\",-2.25\n\"3\",30\n",
        "\"\";\"x\"\n\"1\";1,5\n\"2\";-2,25\n\"3\";30\n",
        "\"x\"\n\"1\" 1.5\n\"2\" -2.25\n\"3\" 30\n",
        "\"x\"\n\"Mazda RX4\" 1.5\n\"Fiat 128\" -2.25\n\"Valiant\" 30\n",
    ] {
        for request in [Sole, Named("x"), All, Row(&["x"])] {
            assert_read(text, request, &LEVELS, &[]);
        }
    }
    for request in [Sole, Named("0"), All] {
        assert_read(",0\n0,1.5\n1,-2.25\n2,30.0\n", request, &LEVELS, &[]);
    }
}

#[test]
fn a_header_may_be_one_cell_short() {
    let expected = Ok(vec![vec![1.5, 2.5], vec![7.0, 8.0]]);
    let quoted = "\"x\" \"y\"\n\"1\" 1.5 7\n\"2\" 2.5 8\n";
    assert_eq!(rows(quoted, &["x", "y"]), expected);
    assert_eq!(rows(quoted, &["", ""]), expected);
    assert_read(quoted, Named("y"), &[7.0, 8.0], &[]);
    assert_read(
        "x\ty\na\t1.5\t7\nb\t2.5\t8\n",
        Named("x"),
        &[1.5, 2.5],
        &["row index", "the last"],
    );
    assert_read(
        "x,\n0,105,\n1,202,\n",
        Named("x"),
        &[105.0, 202.0],
        &["read as a row index"],
    );
    assert_read(
        "x,y,\n0,1.5,7,\n1,2.5,8,\n",
        Named("x"),
        &[0.0, 1.0],
        &["may be a row index"],
    );
    // These are decimal commas without quotes.
    for text in [
        "id,x\n1,10,5\n2,20,25\n",
        "name,x\na,10,5\nb,20,25\n",
        "x,y\n10,5,1.5\n20,25,2.5\n",
    ] {
        assert_refused(column(text, Some("x")), &["3 cell(s), not 2"]);
    }
}

#[test]
fn an_index_and_its_value_are_not_one_number() {
    let (values, both) = (
        [105.0, 202.0, 307.0],
        ["an index and the value `105`", "one number"],
    );
    for text in [
        "x\n0,105\n1,202\n2,307\n",
        "x\n1,105\n2,202\n3,307\n",
        "x\n1 105\n2 202\n3 307\n",
    ] {
        assert_read(text, Sole, &values, &both);
        assert_read(text, Named("x"), &values, &both);
    }
    assert_read("1 105\n2 202\n3 307\n", Sole, &values, &both);
    assert_read(
        "x\n0,5\n1,5\n2,5\n",
        Sole,
        &[0.5, 1.5, 2.5],
        &["read as one number"],
    );
    assert_read(
        "x\n0,105\n2,202\n3,307\n",
        Sole,
        &[0.105, 2.202, 3.307],
        &["read as one number"],
    );
    assert_read("x\n0,25\n1,05\n2,5\n", Sole, &[0.25, 1.05, 2.5], &[]);
    assert_read("x\n10,5\n20,25\n30,75\n", Sole, &[10.5, 20.25, 30.75], &[]);
}

#[test]
fn units_comments_and_settings_are_skipped() {
    let data = "0.1,1.5\n0.2,-2.25\n0.3,30\n";
    for head in [
        "t,x\ns,mV\n",
        "t,x\n[ms],(furlongs)\n",
        "t,x\n,m/s^2\n",
        "t,x\nSeconds,-\n",
        "t,x\n%,°C\n",
        "% Model: 7\n%%\n% t,x\n",
        "% 0,5\n%t,x\n",
        "Sample rate,48000\nChannels,1\nt,x\nµs,Volt\n",
    ] {
        for request in [Named("x"), Named("1")] {
            assert_read(&format!("{head}{data}"), request, &LEVELS, &[]);
        }
        assert_read(
            &format!("{head}{data}"),
            Row(&["", ""]),
            &[0.1, 0.2, 0.3],
            &[],
        );
    }
    assert_read(
        &format!("x-axis,1\nsecond,Volt\n{data}"),
        Named("1"),
        &LEVELS,
        &[],
    );
    assert_read("x\nV\n1.5\n% 9\n-2.25\n30\n", Sole, &LEVELS, &[]);
    assert_read(
        &format!("% change,x\n{data}"),
        Named("% change"),
        &[0.1, 0.2, 0.3],
        &[],
    );
    for row in ["failed,failed", "s,n/a", "N/A,V", ",ERR"] {
        assert_refused(
            column(format!("t,x\n{row}\n{data}"), Some("x")),
            &["line 2"],
        );
    }
    assert_refused(
        column("label,x\nA,\nB,1\n", Some("x")),
        &["line 2", "empty"],
    );
}

#[test]
fn a_column_goes_by_its_name_and_then_by_its_index() {
    for text in [
        "7 1.5\n8 -2.25\n9 30\n",
        "# 1 run\n# of many more\n7 1.5\n8 -2.25\n9 30\n",
        "a,b\n7,1.5\n8,-2.25\n9,30\n",
        "0,1\n7,1.5\n8,-2.25\n9,30\n",
        "t,2,1\n0,7,1.5\n1,8,-2.25\n2,9,30\n",
    ] {
        assert_read(text, Named("1"), &LEVELS, &[]);
    }
    assert_read("a,5\nb,1\nc,9\n", Named("1"), &[5.0, 1.0, 9.0], &[]);
    assert_read("name,2020\na,5\n", Named("2020"), &[5.0], &[]);
    assert_read(
        "a,1\nb,5\n",
        Named("1"),
        &[5.0],
        &["read as a header", "an index"],
    );
}

#[test]
fn a_vector_may_lie_in_one_row() {
    for text in [
        "1.5,-2.25,30",
        "1.5 -2.25 30\n",
        "1,5;-2,25;30\n",
        "# levels\nx\t1.5\t-2.25\t30\n",
    ] {
        assert_read(text, Sole, &LEVELS, &[]);
    }
    assert_eq!(column("2.5,".repeat(20_000), None), Ok(vec![2.5; 20_000]));
    for text in [",1.5,2.5\n", "1.5,,2.5\n", "1.5,2.5,failed\n"] {
        assert_refused(column(text, None), &["line 1"]);
    }
    for text in ["1,5\n", "1,234,567\n", "a,b\n1.5,2\n"] {
        assert_refused(column(text, None), &["several columns"]);
    }
}

#[test]
fn every_number_comes_row_by_row() {
    let numbers = select("name,a,b\nleft,1,2\nright,3,4\nmid,5,6\n", All).unwrap();
    assert_eq!(*numbers.columns[0], [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(numbers.shape, [3, 2]);
    assert_read(
        "a,b,c\n1,,2\n",
        All,
        &[1.0, 2.0],
        &["`b`", "missing values"],
    );
    assert_read(
        "0,5\n1,7\n2,6\n",
        All,
        &[0.0, 5.0, 1.0, 7.0, 2.0, 6.0],
        &["row index"],
    );
}

#[test]
fn a_second_reading_is_named() {
    assert_read(
        "Rate,50\n12:00,10.5\n12:01,20\n",
        Sole,
        &[50.0, 10.5, 20.0],
        &["line 1", "as data", "a setting"],
    );
    assert_read(
        "Rate,48000\na,1\nb,2\n",
        Sole,
        &[48000.0, 1.0, 2.0],
        &["a setting"],
    );
    assert_read("left,5\nright,1\nmid,2\n", Sole, &[5.0, 1.0, 2.0], &[]);

    assert_read(
        "x;y\n1.050;a\n2.025;b\n",
        Sole,
        &[1.05, 2.025],
        &["line 2", "`1.050`", "`1050`"],
    );
    assert_read("1.050\n980\n", Sole, &[1.05, 980.0], &["`1050`"]);
    assert_read("1.050\n2.025\n", Sole, &[1.05, 2.025], &[]);
    assert_read("x;y\n1.050;a\n0.025;b\n", Sole, &[1.05, 0.025], &[]);

    assert_read(
        "0\n10.5\n20.25\n",
        Sole,
        &[0.0, 10.5, 20.25],
        &["as data", "pandas"],
    );
    assert_read("0,1\n4.5,2.5\n", Row(&["a", "b"]), &[0.0, 4.5], &["pandas"]);
    assert_read("0\n0.1\n0.2\n", Sole, &[0.0, 0.1, 0.2], &[]);
    assert_read("0\n1\n1\n0\n", Sole, &[0.0, 1.0, 1.0, 0.0], &[]);

    assert_read(
        "x,y\n1,2\n,\n3,4\n",
        Named("x"),
        &[1.0, 3.0],
        &["line 3", "blank row", "missing"],
    );
    assert_read("x,y\n,\n1,2\n\n3,4\n,\n", Named("x"), &[1.0, 3.0], &[]);

    assert_read(
        "name,x\nheat,1\n% wet,2\n",
        Sole,
        &[1.0, 2.0],
        &["line 3", "a comment"],
    );
}
