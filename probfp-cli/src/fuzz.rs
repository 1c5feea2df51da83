//! Seeded mutation fuzzing of the FPCore and data readers. `PROBFP_FUZZ_ROUNDS` lengthens it.

use crate::fpcore;
use probfp_data::{Request, Table};
use probfp_runtime::Rng;
use probfp_syntax::Overrides;
use std::panic::catch_unwind;
use std::path::Path;

const CORES: &[&[u8]] = &[
    b"(FPCore (x y) :name \"a \\\"b\\\"\" :precision binary16 :pre (and (< 0 x y 1) (!= x 1/2)) ; note
       (let* ([s (+ x y)] [t (! :precision (float 8 32) (fma s 0x1.8p1 PI))]) (if (< s t) (pow s 2) (cast t))))",
    b"(FPCore f ((! :precision binary32 a)) (fdim a (digits 3 -2 10)))
      (FPCore ((v 2)) :pre (let ([k 2]) (and (<= (fabs (ref v 0)) k) (== (ref v 1) k)))
        (array (f (ref v 0)) (size v 0) (if (or (isinf (dim v)) (not TRUE)) 1e-3 NAN)))",
];

const CORE_WORDS: &str = "( ) [ ] () \" ; ! if let array ref (array) (f) f :pre :round - 0 -0 1e308 1e-320 0x1p9999999999 \
    1/0 NAN INFINITY TRUE (and) (<) é 4294967296 (v_0)";

const TABLES: &[&[u8]] = &[
    b"\xEF\xBB\xBFTitle,,\r\n,,\r\nx,y,note\r\n1.5,-2e3,\"a,\n\"\"b\"\"\"\r\n\"1,234.5\",4,#1\r\n",
    b"sep=;\n# note\nX;Y\n1,5;1.234,5\n\xE2\x88\x922;1\xC2\xA0000\n",
    b"# x y\n1  2\n3\t4.0D+00\n",
    b"\xFF\xFEx\0\n\x001\0,\x005\0\n\0",
    b"\x93NUMPY\x01\x00\x39\x00{'descr': '<f2', 'fortran_order': True, 'shape': (2, 2)}\n\x00\x3C\x00\x3D\x00\x3E\x00\x3F",
    b"\x3D\0\0\0\0\0\0\0{\"\\u00e9\":{\"dtype\":\"I8\",\"shape\":[2,2],\"data_offsets\":[0,4]}} \x01\x02\x03\x04",
    b"% note\nx\n0,105\n1,202\n2,307\n",
    b"Rate,48000\nt,x,y\ns,mV,[m/s]\n0,1.5,2\n,,\n1,2.5,3\n",
    b"\"x\" \"y\"\n\"a\" 1 2\n\"b\" 3 4\n",
    b",0\n0,1.5\n1,2.5\n",
];

const TABLE_WORDS: &str = "\" \"\" , ; \t \n \r # % V 1 { [ ``` sep= . - NaN inf 1e999 x y é \0 Total 0, 18446744073709551615 >f8 |b1";

/// Gives `read` mutations of the seeds, and names the first that makes it panic.
fn fuzz(seeds: &[&[u8]], words: &str, read: impl Fn(&[u8]) -> bool + std::panic::RefUnwindSafe) {
    let rounds =
        std::env::var("PROBFP_FUZZ_ROUNDS").map_or(2_000, |text| text.parse().expect("a count"));
    let words: Vec<&str> = words.split(' ').chain([" "]).collect();
    let mut rng = Rng::new(1, 0);
    let mut below = |limit: usize| (rng.next_u64() % limit as u64) as usize;
    assert!(
        seeds.iter().all(|seed| read(seed)),
        "every seed should be read"
    );
    for _ in 0..rounds {
        let mut input = seeds[below(seeds.len())].to_vec();
        for _ in 0..=below(4) {
            let start = below(input.len() + 1);
            let end = input.len().min(start + below(3) * below(6));
            let replacement = match below(5) {
                0 => Vec::new(),
                1 => vec![below(256) as u8],
                2 => input
                    .iter()
                    .copied()
                    .skip(below(input.len() + 1))
                    .take(below(24))
                    .collect(),
                _ => words[below(words.len())].into(),
            };
            input.splice(start..end, replacement);
        }
        assert!(
            catch_unwind(|| read(&input)).is_ok(),
            "b\"{}\"",
            input.escape_ascii()
        );
    }
}

#[test]
fn any_fpcore_is_lowered_or_refused() {
    fuzz(CORES, CORE_WORDS, |bytes| {
        let cores =
            fpcore::parse(Path::new("fuzz"), &String::from_utf8_lossy(bytes)).unwrap_or_default();
        cores
            .iter()
            .filter(|core| core.lower(&Overrides::default()).is_ok())
            .count()
            > 0
    });
}

#[test]
fn any_data_file_gives_rows_of_numbers_or_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path();
    fuzz(TABLES, TABLE_WORDS, |bytes| {
        std::fs::write(path, bytes).unwrap();
        let Ok(table) = Table::read(path, None) else {
            return false;
        };
        let requests = [
            Request::Sole,
            Request::All,
            Request::Named("x"),
            Request::Named("1"),
            Request::Row(&["x", "y"]),
            Request::Row(&["", ""]),
        ];
        let answers: Vec<_> = requests
            .into_iter()
            .flat_map(|request| table.select(request))
            .collect();
        for columns in answers.iter().map(|numbers| &numbers.columns) {
            assert!(
                columns
                    .iter()
                    .all(|column| column.len() == columns[0].len())
            );
            assert!(!columns[0].is_empty() && !columns.concat().iter().any(|x| x.is_nan()));
        }
        assert!(
            table
                .outline()
                .ok()
                .is_none_or(|outline| outline.is_array || outline.row.len() == 1)
        );
        !answers.is_empty()
    });
}
