//! What std's adaptors and consumers really call, and in which order.

use super::{Dice, Snippet, snippet};

const VALUES: &str = "let values = [a, b, a * §, b - §, a + b«¦, §¦, -a, §»]; let (mut t, mut u, mut w) = (a, b, 1.0_f32);";

/// A chain of adaptors, in which each of up to two closures keeps a trace.
pub fn adaptors(dice: &mut Dice) -> Snippet {
    let plain = "«¦¦.rev()¦.skip(«1¦2»)¦.take(«0¦2¦3»)¦.step_by(2)¦.chain([b, a])¦.fuse()¦.peekable()¦\
        .zip([a, b, §]).map(|(p, q)| p - q)¦.enumerate().map(|(i, v)| v * i as f32)¦.flat_map(|v| [v, -v * §])»";
    let traced = |trace: &str| {
        let note = format!("{trace} = {trace} * 0.75 + v");
        format!(
            "«.map(|v| {{ {note}; v * § }})¦.map(|v| {{ {note}; {trace} }})¦.inspect(|v| {note})¦.«filter¦take_while¦skip_while»(|v| {{ {note}; *v > -1.0 }})¦\
            .scan(§, |s: &mut f32, v| {{ {note}; *s += v; Some(*s) }})¦.«filter_map¦map_while»(|v| {{ {note}; (v < 2.0).then_some(v) }})»"
        )
    };
    let (first, second) = (
        traced("t"),
        if dice.below(2) == 0 {
            traced("u")
        } else {
            String::new()
        },
    );
    snippet(
        "",
        format!(
            "{VALUES}
            let mut all = values.«into_iter()¦iter().copied()¦iter().cloned()¦to_vec().into_iter()»{plain}{first}{plain}{second};
            let r: f32 = «all.sum()¦all.fold(§, |s, v| s * 0.5 + v)¦all.count() as f32¦all.«last()¦next()¦nth(«1¦2¦9»)¦reduce(f32::max)¦find(|v| *v > 0.0)».unwrap_or(§)¦\
            all.«any¦all»(|v| v > 0.5) as u8 as f32¦{{ for v in all {{ w = w * § + v; if v > 2.0 {{ break; }} }} w }}¦all.collect::<Vec<_>>().len() as f32¦{{ drop(all); § }}»;
            r + t * § - u"
        ),
    )
}

/// Ties, empty sums, and iterators that are used in part or written by the user.
pub fn consumers(_: &mut Dice) -> Snippet {
    snippet(
        "struct Halves(f32, u8);
        impl Iterator for Halves {
            type Item = f32;
            fn next(&mut self) -> Option<f32> { self.0 *= 0.5; self.1 += 1; (self.1 != 4 && self.1 < 7).then_some(self.0) }
            «fn nth(&mut self, _: usize) -> Option<f32> { self.0 += §; self.next() }¦fn count(self) -> usize { 9 }¦»
        }",
        format!(
            "{VALUES}
            let r: f32 = «values.iter().enumerate().«max¦min»_by_key(|(i, _)| i / 3).map(|(_, v)| *v).unwrap()¦\
            *values.iter().«max¦min»_by(|p, q| {{ t = t * 0.75 + **p; p.abs().total_cmp(&q.abs()) }}).unwrap()¦\
            1.0 / values[..0].iter().sum::<f32>()¦values.iter().product()¦values.iter().rfold(§, |s, v| s * 0.5 + v)¦\
            values.iter().«position¦rposition»(|v| {{ t += v; *v > 0.0 }}).map_or(§, |i| i as f32)¦\
            {{ let mut all = values.iter(); let head: f32 = all.by_ref().«take(2)¦take_while(|v| **v > 0.0)¦zip(0..2).map(|p| p.0)».sum(); head * all.sum::<f32>() }}¦\
            values.«chunks¦chunks_exact¦windows¦rchunks»(2).map(|c| c[0] - c[c.len() - 1] * §).sum()¦\
            {{ let mut all = Halves(a, 0); let head: f32 = all.by_ref()«¦.fuse()¦.skip(1)¦.step_by(2)¦.chain([b])».sum(); head + all.next().unwrap_or(b) }}¦\
            Halves(b, 0)«¦.map(|v| v)».count() as f32¦values.map(|v| {{ t = t * 0.75 + v; t }})[1]¦\
            values.iter().try_fold(0.0, |s, v| {{ t += v; (*v < 2.0).then_some(s + v) }}).unwrap_or(§)¦\
            std::iter::successors(Some(a), |v| {{ t += v; Some(v * 0.5) }}).take(3).sum()»;
            r + t"
        ),
    )
}

/// Sorting is stable, and calls its closure in an order of its own.
pub fn sorting(_: &mut Dice) -> Snippet {
    snippet(
        "",
        format!(
            "{VALUES} let mut values = values.to_vec();
            «values.sort_«by¦unstable_by»(«f32::total_cmp¦|p, q| q.partial_cmp(p).unwrap()»)¦values.sort_by(|p, q| p.floor().total_cmp(&q.floor()))¦\
            values.sort_by(|p, q| {{ t = t * 0.75 + p; p.total_cmp(q) }})¦values.sort_by_key(|v| {{ «t += §;¦» *v as i32 }})¦\
            values.retain(|v| {{ t = t * 0.75 + v; *v != b }})¦values.rotate_«left¦right»(2)¦values.swap(0, 3)¦{{ values.«swap_remove¦remove»(1); }}¦\
            values.dedup_by(|p, q| {{ *q += *p; *p > 0.0 }})¦values[1..4].reverse()¦values.copy_within(0..3, 1)»;
            values.iter().fold(t, |s, v| s * 0.5 + v)"
        ),
    )
}
