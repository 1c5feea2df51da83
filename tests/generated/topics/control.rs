//! Control that the data decides.

use super::{Dice, Snippet, snippet};

/// `Option` and `Result`.
pub fn options(dice: &mut Dice) -> Snippet {
    let step = "«.map(|v| v * §)¦.and_then(root)¦.filter(|v| *v < b)¦.or(root(b))¦.or_else(|| { t += §; None })¦.xor(root(b))¦.and(Some(b))¦\
        .zip(root(b)).map(|(p, q)| p - q)¦.ok_or(b).«or_else(|e| root(e).ok_or(e))¦map_err(|e| t *= e)¦and_then(|v| if v > 1.0 { Err(v) } else { Ok(v) })».ok()¦.take()¦.inspect(|v| t -= v)»";
    snippet(
        "fn root(v: f32) -> Option<f32> { «(v >= 0.0).then(|| v.sqrt())¦if v < 0.0 { return None; } Some(v.sqrt())» }
        fn both(p: f32, q: f32, t: &mut f32) -> Option<f32> { let p = root(p)?; *t += p; let Some(q) = root(q) else { return Some(p) }; Some(p * q) }",
        format!(
            "let mut t = b; let mut o = «root(a)¦both(a, b, &mut t)»{};
            «*o.get_or_insert(§) += a;¦if let Some(v) = &mut o {{ *v *= §; }}¦t += o.replace(b).unwrap_or(§);¦»
            t + «o.unwrap_or(§)¦o.unwrap_or_default()¦o.map_or(b, |v| v + §)¦o.into_iter().sum::<f32>()¦(o < Some(b)) as u8 as f32¦o.is_some_and(|v| v > 1.0) as u8 as f32»",
            dice.some(0, 3, step)
        ),
    )
}

/// Patterns, guards and ways of binding.
pub fn patterns(_: &mut Dice) -> Snippet {
    snippet(
        "#[derive(Clone, Copy, PartialEq, PartialOrd)] enum Form { Flat, Line(f32), Area { w: f32, h: f32 } }
        fn form(p: f32, q: f32) -> Form { if p < -1.0 { Form::Flat } else if p < q { Form::Line(p) } else { Form::Area { h: p, w: q } } }",
        "let (mut f, mut t) = (form(a, b), b);
        «match &mut f { Form::Line(v) | Form::Area { h: v, .. } => *v *= §, _ => {} }¦if let Form::Line(«mut v¦ref mut v») = f { v.clone_from(&b); }¦if f < form(b, a) { t += §; }¦»
        let r = «match f { Form::Flat => §, Form::Line(v) if v > 0.0 => v, Form::Line(v) => v * §, Form::Area { w, h } => w - h }¦\
        match (a, b) { (v, _) | (_, v) if { t = t * 0.75 + v; v > 0.0 } => v, _ => § }¦\
        match a { ..-1.0 => §, v @ -1.0..=1.0 => v, _ => b }¦match a as i32 { 0 => §, k @ (1 | -2) => k as f32, -1..=2 => b, _ => a }¦\
        match &[a, b, §, t][«..¦1..¦3..¦4..»] { [] => §, [v] => *v, [first, rest @ .., last] => first - last * rest.len() as f32 }¦\
        'found: { if let Form::Area { w, .. } = f && w > 0.0 { break 'found w; } t *= §; a }»;
        r + t + if let Form::Line(v) = f { v } else { § }",
    )
}

/// Loops that the data ends.
pub fn loops(_: &mut Dice) -> Snippet {
    snippet(
        "",
        "let (mut v, mut count) = (a.abs().min(100.0) + 0.5, 0_u32);
        «while v > § { v *= 0.5; count += 1; }¦\
        v = loop { count += 1; if v > 20.0 { break v - b; } v = v * 2.0 + §; };¦\
        let goal = v; loop { let next = 0.5 * (v + goal / v); count += 1; if (next - v).abs() < 1e-3 { break; } v = next; }¦\
        for i in «0..¦1..=»(n & 7) { if i == 2 { «continue¦break»; } v = v * § + b; count += 1; }¦\
        let mut k = n.unsigned_abs(); while k != 0 { if k & 1 == 1 { v += b; } v *= §; k >>= 1; }¦\
        'rows: for i in 0..3 { for j in 0..3 { v += b; if v > 4.0 { «continue¦break» 'rows; } count += i * j; } v *= §; }¦\
        let mut stack = vec![a, b, v]; while let Some(top) = stack.pop() { if top < 0.0 { break; } v += top; } count = stack.len() as u32;¦\
        while { count += 1; v -= 1.0; v > b.max(-4.0) && count < 6 } {}»
        v + count as f32 * §",
    )
}

/// Recursion that a known integer or the data ends.
pub fn recursion(_: &mut Dice) -> Snippet {
    snippet(
        "fn pairwise(all: &[f32]) -> f32 { match all { [] => 0.0, [v] => *v, _ => { let (p, q) = all.split_at(all.len() / 2); pairwise(p) + pairwise(q) } } }
        fn reduce(v: f32) -> f32 { if v.abs() > 1.0 { § * reduce(v * 0.5) + v } else { v } }
        fn odd(v: f32) -> f32 { if v < 0.0 { -odd(-v) } else { v * v + § } }
        fn power(v: f32, k: u32) -> f32 { if k == 0 { 1.0 } else if k % 2 == 0 { power(v * v, k / 2) } else { v * power(v, k - 1) } }",
        "«pairwise(&[a, b, §, a * b, §])¦reduce(a.clamp(-50.0, 50.0))¦odd(a)¦power(a, «5¦6¦n as u32 & 3»)» + b",
    )
}

/// `unsafe` that stays within a slice.
pub fn pointers(dice: &mut Dice) -> Snippet {
    let statement = "«t += *all.get_unchecked(«0¦3¦(b > 0.0) as usize¦n as usize & 3»);¦*all.get_unchecked_mut(«1¦(a > b) as usize») *= §;¦\
        t *= all.get_unchecked(1..3)[1];¦t -= *all.as_ptr().add(3).«sub(1)¦offset(-2)»;¦all.as_mut_ptr().add(2).write(t);¦\
        let (mut p, end) = (all.as_ptr(), all.as_ptr().add(4)); while p «<¦!=» end { t = t * 0.5 + p.read(); p = p.add(«1¦2»); }¦\
        let p = all.as_mut_ptr(); let q = p.add(1); *q += *p; *p.add(1) *= §; t += *q;¦\
        t += std::slice::from_raw_parts(all.as_ptr().add(1), 2).iter().sum::<f32>();¦let p = all.as_mut_ptr(); std::ptr::«swap(p, p.add(3))¦copy(p, p.add(1), 3)»;»\n";
    snippet(
        "",
        format!(
            "let (mut all, mut t) = («vec!¦»[a, b, a * §, §], b);\nunsafe {{ {} }}\nall.iter().fold(t, |s, v| s * 0.5 + v)",
            dice.some(1, 3, statement)
        ),
    )
}
