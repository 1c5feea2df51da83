//! Tells a row of units from a row of failed measurements, which must not be dropped.

use super::head::Row;
use super::number;

const SYMBOLS: &str = "s m g A K V W J N F H T C S L l h Hz Pa Ω Ω Wb Wh Ah VA eV mol cd lm lx Gy Sv Bq \
    rad sr bar B b Sa % ‰ ° °C °F ℃";

/// The last is what a legacy code page leaves of `µ` and `°`.
const PREFIXES: &str = "f p n u µ μ m c d h k M G T \u{FFFD}";

/// In lower case and in the singular.
const WORDS: &str = "second sec minute min hour hr day year volt vpp vrms amp ampere watt ohm hertz joule newton \
    farad henry tesla gauss coulomb pascal bar psi atm torr mmhg kelvin celsius fahrenheit degree deg degc degf \
    radian metre meter inch in ft feet mile mph gram lb lbf litre liter percent pct ppm ppb rpm db dba dbc dbm dbv \
    dbfs decibel count sample tick lsb px pixel byte bit cycle a.u. au arb unit unitless dimensionless";

const WORD_PREFIXES: &str = "pico nano micro milli centi kilo mega giga";

/// Whether `text` is one of `units`, after at most one of `prefixes`.
fn is_among(text: &str, units: &str, prefixes: &str) -> bool {
    let stems = prefixes
        .split(' ')
        .filter_map(|prefix| text.strip_prefix(prefix));
    let is_unit = |stem: &str| units.split(' ').any(|unit| unit == stem);
    stems.chain([text]).any(is_unit)
}

/// `mV`, `Volts`, `m/s^2`, or any word in brackets.
fn is_unit(cell: &str) -> bool {
    let inner = ["[]", "()"].iter().find_map(|brackets| {
        let (opening, closing) = brackets.split_at(1);
        cell.strip_prefix(opening)?.strip_suffix(closing)
    });
    let is_factor = |factor: &str| {
        let name =
            factor.trim_end_matches(|c: char| c.is_numeric() || matches!(c, '^' | '-' | '⁻'));
        let word = name.to_lowercase();
        let mut words = word.strip_suffix('s').into_iter().chain([&*word]);
        is_among(name, SYMBOLS, PREFIXES) || words.any(|word| is_among(word, WORDS, WORD_PREFIXES))
    };
    match inner {
        Some("" | "-" | "1") => true,
        Some(inner) => {
            !number::is_missing(inner) && (is_unit(inner) || inner.starts_with(char::is_alphabetic))
        }
        None => {
            let mut factors = cell.trim_start_matches("1/").split(['/', '*', '·', ' ']);
            !number::is_missing(cell) && factors.all(is_factor)
        }
    }
}

/// Whether the row gives the units of the numbers in `below`: it knows at least half of them.
pub fn is_row_of_units(row: &Row, below: &Row) -> bool {
    if row.has_number() {
        return false;
    }
    let pairs = row.cells.iter().zip(&below.cells);
    let cells: Vec<&str> = pairs
        .filter(|&(&cell, value)| number::is_number(value) && !matches!(cell, "" | "-"))
        .map(|(&cell, _)| cell)
        .collect();
    let known = cells.iter().filter(|cell| is_unit(cell)).count();
    known > 0 && 2 * known >= cells.len() && !cells.iter().any(|cell| number::is_missing(cell))
}
