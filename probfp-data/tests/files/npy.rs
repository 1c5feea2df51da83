//! Arrays that NumPy wrote, and arrays made byte by byte.

use crate::{assert_refused, column, fixture, rows, select};
use probfp_data::{Request, write_npy};

fn npy(version: u8, dtype: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {dtype}, 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    let length = (header.len() as u32).to_le_bytes();
    let length = &length[..if version == 1 { 2 } else { 4 }];
    [
        &b"\x93NUMPY"[..],
        &[version, 0],
        length,
        header.as_bytes(),
        data,
    ]
    .concat()
}

#[test]
fn arrays_of_each_type_and_version() {
    let arrays = [
        npy(1, "'<f2'", "False", "(2,)", &[0x00, 0x3E, 0x00, 0xC0]),
        npy(1, "'>f2'", "False", "(2L,)", &[0x3E, 0x00, 0xC0, 0x00]),
        npy(
            2,
            "'<f4'",
            "True",
            "(2, 1)",
            &[1.5f32, -2.0].map(f32::to_le_bytes).concat(),
        ),
        npy(
            3,
            "'>f8'",
            "False",
            "(1, 1, 2)",
            &[1.5f64, -2.0].map(f64::to_be_bytes).concat(),
        ),
    ];
    for array in arrays {
        assert_eq!(column(array, None), Ok(vec![1.5, -2.0]));
    }
    let extremes = npy(1, "'<f2'", "False", "(2,)", &[0x01, 0x00, 0xFF, 0x7B]);
    assert_eq!(
        column(extremes, None),
        Ok(vec![1.0 / 16_777_216.0, 65504.0])
    );
    assert_eq!(
        column(npy(1, "'<i2'", "False", "()", &[0xFE, 0xFF]), None),
        Ok(vec![-2.0])
    );
}

#[test]
fn arrays_in_both_orders() {
    let array = |order| npy(1, "'|u1'", order, "(3, 2)", &[1, 2, 3, 4, 5, 6]);
    assert_eq!(
        rows(array("False"), &["x", "y"]),
        Ok(vec![vec![1.0, 3.0, 5.0], vec![2.0, 4.0, 6.0]])
    );
    assert_eq!(column(array("True"), Some("1")), Ok(vec![4.0, 5.0, 6.0]));
    assert_refused(column(array("False"), None), &["(3, 2)", "flatten"]);
    assert_refused(rows(array("False"), &["x", "y", "z"]), &["(rows, 3)"]);
}

#[test]
fn bad_arrays_are_refused() {
    let cases = [
        (
            npy(1, "'<f2'", "False", "(2,)", &[0, 0, 0, 0x7E]),
            "[1] is NaN",
        ),
        (npy(1, "'<f4'", "False", "(2,)", &[0; 7]), "cut short"),
        (npy(1, "'<f4'", "False", "(1,)", &[0; 8]), "one array"),
        (
            npy(1, "'<f4'", "False", "(4294967296, 4294967296)", &[]),
            "cut short",
        ),
        (npy(1, "'<f4'", "False", "(0,)", &[]), "empty"),
        (npy(1, "'<c8'", "False", "(1,)", &[0; 8]), "`<c8`"),
        (
            npy(1, "[('a', '<f4')]", "False", "(1,)", &[0; 4]),
            "named fields",
        ),
        (npy(4, "'<f4'", "False", "(1,)", &[0; 4]), "version 4"),
        (b"\x93NUMPY\x01\x00\xFF\xFF{".to_vec(), "damaged"),
    ];
    for (bytes, cause) in cases {
        assert_refused(column(bytes, None), &[cause]);
    }
}

#[test]
fn numpy_has_the_same_elements_in_either_order() {
    let halves: Vec<f64> = (0..24).map(|index| f64::from(index) / 2.0).collect();
    for name in ["c_order.npy", "fortran_order.npy"] {
        let all = select(fixture(name), Request::All).unwrap();
        assert_eq!((&*all.columns[0], &*all.shape), (&*halves, &[2, 3, 4][..]));
        let columns = rows(fixture(name), &[""; 12]).unwrap();
        assert_eq!(columns[7], [3.5, 9.5]);
    }
}

#[test]
fn rows_are_written_as_numpy_writes_them() {
    let (mut bytes, values) = (Vec::new(), [1.5, f64::NEG_INFINITY, 0.1, -0.0, 5e-324, 7.0]);
    write_npy(&mut bytes, 3, &values).unwrap();
    assert_eq!(bytes, fixture("recorded.npy"));
    assert_eq!(
        column(bytes, Some("1")),
        Ok(vec![f64::NEG_INFINITY, 5e-324])
    );
    for (width, values) in [(4, &values[..]), (0, &values), (1, &[])] {
        assert!(write_npy(Vec::new(), width, values).is_err());
    }
}

#[test]
fn a_nan_spoils_only_its_column() {
    let mut bytes = Vec::new();
    write_npy(&mut bytes, 2, &[1.0, 2.0, 3.0, f64::NAN]).unwrap();
    assert_eq!(column(&bytes, Some("0")), Ok(vec![1.0, 3.0]));
    assert_refused(rows(&bytes, &["a", "b"]), &["[1, 1] is NaN"]);
}
