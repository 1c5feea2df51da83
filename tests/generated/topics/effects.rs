//! Effects that are easily dropped or reordered. Each is folded into a trace that shows their order.

use super::{Dice, Snippet, snippet};

const NOTE: &str = "fn note(trace: &mut f32, v: f32) -> f32 { *trace = *trace * 0.75 + v; *trace }";

/// When values are dropped.
pub fn drops(dice: &mut Dice) -> Snippet {
    // With a cell, several guards can be alive at once.
    let (guard, trace, new, value) = dice.pick(&[
        ("&'a mut f32, f32); impl Drop for Guard<'_> { fn drop(&mut self) { *self.0 = *self.0 * 0.75 + self.1; } }", "a", "Guard(&mut t, §)", "t"),
        ("&'a std::cell::Cell<f32>, f32); impl Drop for Guard<'_> { fn drop(&mut self) { self.0.set(self.0.get() * 0.75 + self.1); } }", "std::cell::Cell::new(a)", "Guard(&t, §)", "t.get()"),
    ]);
    let single = format!(
        "let _g = {new};¦let _ = {new};¦{new};¦drop({new});¦std::mem::forget({new});¦consume({new});¦let _held = (b, Some({new}));¦\
        let g = {new}; if b > 0.0 {{ std::mem::forget(g); }}¦for _ in 0..3 {{ let _g = {new}; if b > 1.0 {{ break; }} }}¦\
        let _v = vec![{new}];¦let _b = Box::new({new});¦let g = {new}; let _c = move || g.1;¦let _m = std::mem::ManuallyDrop::new({new});"
    );
    let several = match value {
        "t" => String::new(),
        _ => format!(
            "¦let _g = {new}; let _h = {new};¦let _pair = ({new}, {new});¦let mut g = {new}; g = {new};¦let _ = {new}.1 + {new}.1;¦\
            let g = {new}; let _h = {new}; if b > 0.0 {{ drop(g); }}¦let (_, _h) = ({new}, {new});¦match {new}.1 {{ _ => t.set(t.get() * b) }}"
        ),
    };
    snippet(
        format!("struct Guard<'a>({guard} fn consume<T>(_: T) {{}}"),
        format!(
            "let mut t = {trace};\n{} {value} * b",
            dice.some(1, 3, &format!("{{ «{single}{several}» }}\n"))
        ),
    )
}

/// Where a written `Clone` is called, and where it is not.
pub fn clones(_: &mut Dice) -> Snippet {
    snippet(
        "struct Aged(f32); impl Copy for Aged {}
        impl Clone for Aged { fn clone(&self) -> Self { Aged(self.0 * §) } «fn clone_from(&mut self, o: &Self) { self.0 += o.0; }¦» }
        struct Worn(f32); impl Clone for Worn { fn clone(&self) -> Self { Worn(self.0 + §) } }
        #[derive(Clone)] struct Holder(Worn, f32);
        #[derive(Clone«, Copy¦»)] struct Light(Aged);",
        "let (p, w) = (Aged(a), Worn(b));
        let first = «p.clone().0¦{ let q = p; q.0 }¦Light(p).clone().0.0¦[p; 2][1].0¦[p].iter().«copied¦cloned»().next().unwrap().0¦{ let mut q = Aged(b); q.clone_from(&p); q.0 }¦(&&p).clone().0¦[p].clone()[0].0»;
        let second = «vec![w; 3][«0¦2»].0¦Holder(w, a).clone().0.0¦Some(w).clone().unwrap().0¦(w, a).clone().0.0¦[w].to_vec()[0].0¦w.to_owned().0¦\
        { let mut all = [Worn(a), Worn(a)]; all.fill(w); all[«0¦1»].0 }¦{ let mut all = Vec::new(); all.resize(2, w); all[«0¦1»].0 }¦std::iter::repeat(w).nth(1).unwrap().0¦Some(&w).cloned().unwrap().0»;
        first - second",
    )
}

/// The arguments of assertions, prints and other macros of std.
pub fn assertions(dice: &mut Dice) -> Snippet {
    let statement = "«assert!(note(&mut t, b) != 1e9);¦debug_assert!(note(&mut t, §) != 1e9);¦assert_ne!(note(&mut t, §), note(&mut t, b) + 1e3);¦\
        assert!(t != 1e9, \"{}\", note(&mut t, §));¦debug_assert_eq!({ t *= §; 1 }, 1);¦println!(\"{}\", note(&mut t, §));¦\
        let _ = format!(\"{1} {0} {1}\", note(&mut t, §), note(&mut t, b));¦eprint!(\"{v:.1}\", v = { t += §; t });¦t = dbg!(t * §);¦\
        let _ = matches!(note(&mut t, §), v if note(&mut t, v) > 0.0);¦let _ = stringify!(note(&mut t, §));¦\
        assert!(b > 0.0 || note(&mut t, §) != 1e9);¦let _ = std::hint::black_box(note(&mut t, §));¦let _ = std::mem::size_of_val(&note(&mut t, §));¦\
        let _ = format!(\"{}\", Loud(&std::cell::Cell::new(t)));¦{ let c = std::cell::Cell::new(t); print!(\"{}\", Loud(&c)); t = c.get(); }»\n";
    snippet(
        format!(
            "{NOTE} struct Loud<'a>(&'a std::cell::Cell<f32>);
            impl std::fmt::Display for Loud<'_> {{ fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result {{ self.0.set(self.0.get() * §); Ok(()) }} }}"
        ),
        format!("let mut t = a;\n{} t", dice.some(1, 3, statement)),
    )
}

/// The order in which operands are evaluated.
pub fn order(dice: &mut Dice) -> Snippet {
    let statement = "«t += note(&mut t, §);¦t = t * note(&mut t, b) - t;¦all[{ note(&mut t, §); 0 }] «=¦+=¦*=» note(&mut t, b);¦\
        boxes[{ note(&mut t, §); 1 }] += Acc(note(&mut t, b));¦all[{ note(&mut t, §); 1 }] += &note(&mut t, b);¦\
        let p = Pair { q: note(&mut t, §), p: note(&mut t, b) }; t -= p.p * p.q;¦(t, all[0]) = (all[0], note(&mut t, §));¦\
        t = note(&mut t, §).«max¦min¦copysign»(note(&mut t, b));¦if (b > 0.0) «&&¦||¦&¦|¦^» (note(&mut t, §) > 0.0) { t *= §; }¦\
        let _ = [note(&mut t, §); «0¦2»];¦let _ = Some(b).«unwrap_or(note(&mut t, §))¦unwrap_or_else(|| note(&mut t, §))»;¦\
        let _ = (b > 0.0).«then_some(note(&mut t, §))¦then(|| note(&mut t, §))»;¦t = { t } + { t = b; t };»\n";
    snippet(
        format!(
            "{NOTE} struct Pair {{ p: f32, q: f32 }} struct Acc(f32);
            impl std::ops::AddAssign for Acc {{ fn add_assign(&mut self, o: Acc) {{ self.0 = self.0 * § + o.0; }} }}"
        ),
        format!(
            "let (mut t, mut all, mut boxes) = (a, [a, b], [Acc(a), Acc(b)]);\n{} t + all[0] * all[1] - boxes[1].0",
            dice.some(2, 4, statement)
        ),
    )
}

/// What a closure captures, and what a copy of it shares.
pub fn captures(dice: &mut Dice) -> Snippet {
    let statement = "«let mut f = «move¦» |v: f32| { t = t * 0.5 + v; t }; r += f(a); r *= f(b);¦\
        let f = move || t * §; t += b; r += f();¦\
        let mut f = move || { t += §; t }; f(); let mut g = f«.clone()¦»; r += f() * g();¦\
        let mut f = «move¦» || { pair.0 *= §; pair.0 }; pair.1 += a; r += f();¦\
        let p = &mut pair; let mut f = move || p.0 += b; f(); f();¦\
        let mut f = move |v: f32| { t += v; t }; r += twice(«f¦&mut f», a) + f(b);¦\
        const START: [f32; 1] = [§]; START[0] += a; r += START[0];¦\
        let mut copy = pair; copy.0 += §; { pair }.1 += §; r += copy.0;¦\
        let f: fn(f32) -> f32 = «|v| v * §¦f32::abs»; r = f(r);»";
    snippet(
        "fn twice(mut f: impl FnMut(f32) -> f32, v: f32) -> f32 { let once = f(v); f(once) }",
        format!(
            "let (mut t, mut r, mut pair) = (a, b, (a, b));\n{} t - r + pair.0 * pair.1",
            dice.some(1, 3, &format!("{{ {statement} }}\n"))
        ),
    )
}
