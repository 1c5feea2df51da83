//! Recorded calls as the rows of a file, and the items that give them to an attribute.

use super::{Data, Recorded, fit};
use probfp_runtime::record::Call;
use probfp_syntax::Target;
use std::collections::BTreeMap;

/// The sampled calls of the commonest shape, but for those with a NaN.
pub struct Rows<'a> {
    recorded: &'a Recorded,
    pub calls: Vec<&'a Call>,
}

impl<'a> Rows<'a> {
    /// `None` if there is no such call with a number in it.
    pub fn of(recorded: &'a Recorded) -> Option<Self> {
        let is_usable =
            |call: &&Call| !call.values.is_empty() && !call.values.iter().any(|x| x.is_nan());
        let mut by_shape: BTreeMap<_, Vec<&Call>> = BTreeMap::new();
        for call in recorded.calls.iter().filter(is_usable) {
            by_shape
                .entry((call.values.len(), &call.lengths))
                .or_default()
                .push(call);
        }
        let calls = by_shape.into_values().max_by_key(Vec::len)?;
        Some(Self { recorded, calls })
    }

    pub fn npy(&self) -> std::io::Result<Vec<u8>> {
        let values: Vec<f64> = self
            .calls
            .iter()
            .flat_map(|call| call.values.iter().copied())
            .collect();
        let mut bytes = Vec::new();
        probfp_data::write_npy(&mut bytes, self.calls[0].values.len(), &values).map(|()| bytes)
    }

    /// The items that draw whole rows from the file at this path. An empty list is in no row.
    pub fn items(&self, path: &str) -> Vec<String> {
        let (mut filled, mut items) = (Vec::new(), Vec::new());
        for target in &self.recorded.recording.layout.targets {
            let lengths = lengths(target, self.calls[0]);
            match lengths.contains(&0) {
                true => items.push(format!(
                    "{} ~ {}",
                    target.name,
                    repeated("constant(0)", &lengths)
                )),
                false => filled.push(with_lengths(target, &lengths)),
            }
        }
        let comma = if filled.len() == 1 { "," } else { "" };
        items.insert(
            0,
            format!("({}{comma}) ~ empirical({path:?})", filled.join(", ")),
        );
        items
    }
}

fn lengths(target: &Target, call: &Call) -> Vec<u64> {
    target
        .lengths
        .clone()
        .map(|slot| call.lengths.get(slot).copied().unwrap_or(0))
        .collect()
}

fn with_lengths(target: &Target, lengths: &[u64]) -> String {
    lengths.iter().fold(target.name.clone(), |text, length| {
        format!("{text}[..{length}]")
    })
}

fn repeated(law: &str, lengths: &[u64]) -> String {
    lengths.iter().rev().fold(law.to_owned(), |inner, length| {
        format!("[{inner}; {length}]")
    })
}

/// An item for each series, with each list at its longest. `save` takes the name and the numbers of fixed
/// weights, and gives the path of a file with them.
pub fn fitted_items<E>(
    recorded: &Recorded,
    data: &[Data],
    mut save: impl FnMut(&str, &[f64]) -> Result<String, E>,
) -> Result<Vec<String>, E> {
    let mut items = Vec::new();
    for target in &recorded.recording.layout.targets {
        let longest = recorded
            .calls
            .iter()
            .map(|call| lengths(target, call))
            .max_by_key(|lengths| lengths.iter().product::<u64>());
        let (lengths, all) = (longest.unwrap_or_default(), &data[target.series.clone()]);
        if let [only] = all
            && only.is_fixed
        {
            let path = save(&target.name, &only.calls[0])?;
            items.push(match lengths.len() {
                0 | 1 => format!("{} ~ values({path:?}).flatten()", target.name),
                _ => format!(
                    "({},) ~ values({path:?}).flatten()",
                    with_lengths(target, &lengths)
                ),
            });
            continue;
        }
        for (index, data) in all.iter().enumerate() {
            let law = fit::law(data).unwrap_or_else(|| "constant(0)".into());
            // A list of structs takes its length from an item of its own.
            if index == 0 && (data.name == target.name || !lengths.is_empty()) {
                items.push(format!("{} ~ {}", target.name, repeated(&law, &lengths)));
            }
            if data.name != target.name {
                items.push(format!("{} ~ {law}", data.name));
            }
        }
    }
    Ok(items)
}
