//! Tensors that the `safetensors` crate and its Python package wrote.

use crate::{assert_refused, fixture, select_in};
use half::{bf16, f16};
use probfp_data::{Request, Table};
use safetensors::Dtype;
use safetensors::tensor::TensorView;
use std::fs::File;
use std::io::{Seek, SeekFrom, Write};

/// A file with the tensor `w` between two others.
fn saved(dtype: Dtype, shape: &[usize], bytes: &[u8]) -> Vec<u8> {
    let tensors = [
        ("a", TensorView::new(Dtype::U64, vec![1], &[9; 8]).unwrap()),
        ("w", TensorView::new(dtype, shape.to_vec(), bytes).unwrap()),
        ("z", TensorView::new(Dtype::BOOL, vec![1], &[1]).unwrap()),
    ];
    safetensors::serialize(tensors, None).unwrap()
}

fn all(bytes: impl AsRef<[u8]>, tensor: Option<&str>) -> Result<Vec<f64>, String> {
    Ok(select_in(bytes, tensor, Request::All)?.columns[0].to_vec())
}

fn with_header(header: &str) -> Vec<u8> {
    [&(header.len() as u64).to_le_bytes(), header.as_bytes()].concat()
}

#[test]
fn floats_and_integers_of_every_width() {
    macro_rules! check {
        ($($dtype:ident: $values:expr),+) => {$(
            let file = saved(Dtype::$dtype, &[2], &$values.map(|value| value.to_le_bytes()).concat());
            assert_eq!(all(file, Some("w")), Ok($values.map(f64::from).to_vec()), stringify!($dtype));
        )+};
    }
    check! {
        F64: [0.1, f64::NEG_INFINITY], F32: [0.1, f32::MIN], F16: [f16::MAX, f16::MIN_POSITIVE_SUBNORMAL],
        BF16: [bf16::MIN, bf16::PI], I32: [i32::MIN, 7], I16: [i16::MIN, 7], I8: [i8::MIN, 7],
        U32: [u32::MAX, 7], U16: [u16::MAX, 7], U8: [u8::MAX, 7], BOOL: [0_u8, 1]
    }
    for (dtype, value) in [(Dtype::I64, -2f64.powi(63)), (Dtype::U64, 2f64.powi(63))] {
        let file = saved(dtype, &[], &i64::MIN.to_le_bytes());
        assert_eq!(all(file, Some("w")), Ok(vec![value]));
    }
}

#[test]
fn every_code_of_fp8_has_the_value_that_ml_dtypes_gives_it() {
    for dtype in [
        Dtype::F8_E4M3,
        Dtype::F8_E5M2,
        Dtype::F8_E4M3FNUZ,
        Dtype::F8_E5M2FNUZ,
        Dtype::F8_E8M0,
    ] {
        let table = fixture(&format!("{dtype}.f32"));
        let values = table
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f64::from(f32::from_le_bytes(bytes)));
        let (nans, numbers): (Vec<_>, Vec<_>) =
            (0..=255).zip(values).partition(|(_, value)| value.is_nan());
        let (codes, expected): (Vec<u8>, Vec<f64>) = numbers.into_iter().unzip();
        assert_eq!(
            all(saved(dtype, &[codes.len()], &codes), Some("w")),
            Ok(expected),
            "{dtype}"
        );
        for (code, _) in nans {
            assert_refused(
                all(saved(dtype, &[1], &[code]), Some("w")),
                &["`w`", "[0] is NaN"],
            );
        }
    }
}

#[test]
fn a_file_from_python_gives_its_tensors_by_name() {
    let file = fixture("model.safetensors");
    let halves = (0..24).map(|index| f64::from(index) / 2.0).collect();
    assert_eq!(all(&file, Some("höhe.weight")), Ok(halves));
    assert_eq!(all(&file, Some("steps")), Ok(vec![-7.0]));
    assert_refused(all(&file, None), &["tensor = ", "`steps`"]);
    assert_refused(
        all(&file, Some("hohe.weight")),
        &["has `höhe.weight`, `steps`"],
    );
    assert_refused(
        select_in(&file, Some("höhe.weight"), Request::Sole),
        &["(2, 3, 4)", "flatten"],
    );
}

#[test]
fn one_tensor_is_read_from_a_file_of_many_gigabytes() {
    let size: u64 = 6 << 30;
    let header = with_header(&format!(
        r#"{{"large": {{"dtype": "U8", "shape": [{size}], "data_offsets": [0, {size}]}},
            "\ud83d\ude00": {{"dtype": "I8", "shape": [2], "data_offsets": [{size}, {}]}}}}"#,
        size + 2
    ));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sparse.safetensors");
    let mut file = File::create(&path).unwrap();
    file.write_all(&header).unwrap();
    file.seek(SeekFrom::Current(size as i64)).unwrap();
    file.write_all(&[3, 0xFF]).unwrap();
    let table = Table::read(&path, Some("😀")).unwrap();
    assert_eq!(
        *table.select(Request::Sole).unwrap().columns[0],
        [3.0, -1.0]
    );
    let refusal = Table::read(&path, Some("large")).map_err(|error| error.to_string());
    assert_refused(refusal, &["limit of 256 MiB"]);
}

#[test]
fn bad_files_are_refused() {
    let entry = |dtype: &str, shape: &str, offsets: &str| {
        with_header(&format!(
            r#"{{"w":{{"dtype":"{dtype}","shape":{shape},"data_offsets":{offsets}}}}}"#
        ))
    };
    let cases = [
        (entry("F32", "[2]", "[0,8]"), "cut short"),
        (
            entry("U8", "[1]", "[18446744073709551614,18446744073709551615]"),
            "cut short",
        ),
        (entry("F32", "[2]", "[0,4]"), "does not fit"),
        (
            entry("F32", "[4294967296,4294967296]", "[8,0]"),
            "does not fit",
        ),
        (entry("F32", "[0]", "[0,0]"), "empty"),
        (entry("F32", "[-1]", "[0,4]"), "damaged"),
        (entry("F32", &"[".repeat(100_000), "[0,4]"), "damaged"),
        (entry("F32", "[1]", "[0,4]")[..20].to_vec(), "cut short"),
        (saved(Dtype::C64, &[1], &[0; 8]), "`C64`"),
        (with_header("{}"), "no tensor"),
        (b"1\n2\n".to_vec(), "not a .safetensors file"),
    ];
    for (bytes, cause) in cases {
        assert_refused(all(bytes, Some("w")), &[cause]);
    }
}
