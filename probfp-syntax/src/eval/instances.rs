//! Bodies with their generic arguments, and what a function's type leads to.

use super::{Machine, Precision, Truth, Value};
use crate::check;
use crate::resolve::{Crate, Item};
use crate::syntax::{Operator, ast};
use crate::text::{Address, Extent, Result, Table, keep};
use crate::tree::{Body, Typed};
use crate::types::{Head, Oracle, Site, Solver, Ty, Types};
use probfp_runtime::{Format, Op};
use std::cell::{OnceCell, RefCell};

thread_local! {
    static TYPES: &'static Types = Types::new(Oracle { constant, hidden: |types, item| types.nested(item.name.at, || Ok(&body(item)?.hidden[..])) });
    static BODIES: RefCell<Table<Address, Result<&'static Body>>> = RefCell::default();
    static TARGETS: RefCell<Table<Ty, Target>> = RefCell::default();
}

/// All that is known of types, on this thread.
pub fn types() -> &'static Types {
    TYPES.with(|types| *types)
}

/// The checked body of a function or a constant.
pub fn body(item: &'static Item) -> Result<&'static Body> {
    if let Some(known) = BODIES.with_borrow(|bodies| bodies.get(&Address::of(item)).cloned()) {
        return known;
    }
    let checked = check::item(types(), item);
    BODIES.with_borrow_mut(|bodies| bodies.entry(Address::of(item)).or_insert(checked).clone())
}

fn constant(types: &'static Types, expr: &'static ast::Expr, ty: Ty, site: Site) -> Result<i128> {
    let mut machine = Machine::new(site.scope.krate, Precision::default(), [expr.at; 2]);
    let instance = Instance::new(
        check::constant(types, site, expr, Some(ty)),
        Vec::new(),
        site.scope.krate,
    );
    machine.run(|machine| {
        machine
            .enter(instance, Vec::new())
            .and_then(|value| machine.known(&value))
    })
}

/// The value of a constant expression, if it is a number or a `bool`.
pub fn number(expr: &'static ast::Expr, site: Site) -> Result<Option<f64>> {
    let mut machine = Machine::new(site.scope.krate, Precision::default(), [expr.at; 2]);
    let instance = Instance::new(
        check::constant(types(), site, expr, None),
        Vec::new(),
        site.scope.krate,
    );
    machine.run(|machine| {
        let node = match machine.enter(instance, Vec::new())? {
            Value::Int(int) => machine.int_node(int, Format::F64)?,
            Value::Bool(Truth::Known(holds)) => return Ok(Some(u8::from(holds).into())),
            Value::Bool(Truth::Node(node)) => node,
            float @ (Value::Float(_) | Value::Bits(_) | Value::Unknown(_)) => {
                machine.float(&float)?.node
            }
            _ => return Ok(None),
        };
        Ok(machine.graph.builder.known(node))
    })
}

/// A body with types for its generic parameters.
pub struct Instance {
    pub body: &'static Body,
    arguments: Vec<Ty>,
    pub krate: &'static Crate,
    facts: Vec<Facts>,
}

/// What one [`Typed`] is in one instance.
#[derive(Default)]
struct Facts {
    ty: OnceCell<Ty>,
    target: OnceCell<Target>,
}

/// What runs for a function or a constant.
#[derive(Clone, Copy)]
pub enum Target {
    Body(&'static Instance),
    Native(&'static Native),
    /// A method of a `dyn` type, by its function's type.
    Virtual(Ty),
    /// A struct or a variant.
    Constructor(Ty, usize),
}

/// A function or a constant whose meaning the evaluator supplies.
pub struct Native {
    pub group: &'static str,
    pub name: &'static str,
    /// The operation on floats of that name.
    pub op: Option<Op>,
    pub operator: Option<Operator>,
    pub generics: Vec<Ty>,
    pub output: Ty,
}

impl Instance {
    pub fn new(body: &'static Body, arguments: Vec<Ty>, krate: &'static Crate) -> &'static Self {
        keep(Self {
            body,
            arguments,
            krate,
            facts: (0..body.types).map(|_| Facts::default()).collect(),
        })
    }

    pub fn ty(&self, typed: Typed) -> Ty {
        *self.facts[typed.id].ty.get_or_init(|| {
            concrete(
                self.body.inference.resolve(typed.ty).with(&self.arguments),
                self.krate,
            )
        })
    }

    pub fn target(&self, typed: Typed, at: Extent) -> Result<Target> {
        match self.facts[typed.id].target.get() {
            Some(&known) => Ok(known),
            None => target(self.ty(typed), self.krate, at)
                .map(|found| *self.facts[typed.id].target.get_or_init(|| found)),
        }
    }
}

/// The type without associated types or `impl Trait`.
pub fn concrete(ty: Ty, krate: &'static Crate) -> Ty {
    if !ty.has_aliases() {
        return ty;
    }
    let mut solver = Solver::concrete(types(), krate);
    let ty = solver.normalise(ty);
    solver.settle();
    solver.inference.resolve(ty)
}

/// The types of the fields of a tuple, a struct or a variant.
pub fn field_types(ty: Ty, variant: usize, krate: &'static Crate) -> Vec<Ty> {
    match ty.head {
        Head::Data(item) => types()
            .fields(item, variant)
            .iter()
            .map(|field| concrete(field.with(ty.arguments), krate))
            .collect(),
        _ => ty.arguments.to_vec(),
    }
}

pub fn target(function: Ty, krate: &'static Crate, at: Extent) -> Result<Target> {
    if let Some(known) = TARGETS.with_borrow(|targets| targets.get(&function).copied()) {
        return Ok(known);
    }
    let found = find_target(function, krate, at)?;
    Ok(TARGETS.with_borrow_mut(|targets| *targets.entry(function).or_insert(found)))
}

fn find_target(function: Ty, krate: &'static Crate, at: Extent) -> Result<Target> {
    let named = match function.head {
        Head::Function(item) => item,
        Head::Constructor(item, variant) => {
            return Ok(Target::Constructor(
                Ty::new(Head::Data(item), function.arguments),
                variant,
            ));
        }
        _ => {
            return Err(function
                .doubt()
                .cloned()
                .unwrap_or_else(|| at.refuse("the analysis expected a function here")));
        }
    };
    // A variable that inference left open would be mistaken for one of the solver's.
    let function = closed(function, at);
    let mut solver = Solver::concrete(types(), krate);
    solver.at = at;
    let (item, generics, group) = match solver.implementation(function)? {
        Some((item, generics)) => (item, generics, item.native()),
        None if function.arguments[0].head == Head::Dyn => return Ok(Target::Virtual(function)),
        None => (
            named,
            function.arguments.to_vec(),
            named.body().is_none().then_some("structural"),
        ),
    };
    let Some(group) = group else {
        if item.is_stub() {
            return Err(at.refuse(format!("`{}` cannot be analysed", item.name.text)));
        }
        return Ok(Target::Body(Instance::new(
            body(item)?,
            generics,
            item.krate(),
        )));
    };
    let (name, output) = (
        item.native_name(),
        concrete(types().declared(item).with(&generics), krate),
    );
    let op = Op::ALL.iter().copied().find(|op| op.name() == name);
    Ok(Target::Native(keep(Native {
        group,
        name,
        op,
        operator: Operator::of_method(name),
        generics,
        output,
    })))
}

fn closed(ty: Ty, at: Extent) -> Ty {
    match ty.head {
        _ if !ty.has_variables() && !ty.has_parameters() => ty,
        Head::Variable(_) | Head::Parameter(..) => Ty::unknown(
            at.refuse("cannot infer a type here")
                .help("name it, as in `f32::from(x)` or `let y: f32 = …`"),
        ),
        _ => ty.map(|part| closed(part, at)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::resolve::Model;
    use crate::syntax::ItemKind;

    /// The models are never compiled, so this stands in for rustc's check of them.
    #[test]
    fn every_item_of_the_models_is_read() {
        let mut faults = Vec::new();
        for model in [
            Model::Std,
            Model::Half,
            Model::Libm,
            Model::NumTraits,
            Model::Probfp,
            Model::Float8,
            Model::Float4,
            Model::Microfloat,
        ] {
            let check = &mut |item: &'static Item| {
                let refusals = match item.kind {
                    ItemKind::MacroCall => item.expanded().err().into_iter().collect(),
                    ItemKind::Function | ItemKind::Constant
                        if item
                            .declaration()
                            .is_ok_and(|declared| declared.value.is_some()) =>
                    {
                        body(item)
                            .map_or_else(|refusal| vec![refusal], |body| body.blockers.clone())
                    }
                    ItemKind::Function | ItemKind::Alias | ItemKind::Impl | ItemKind::Trait => {
                        let all = [
                            types().inputs(item),
                            &[types().declared(item)],
                            types().own_predicates(item),
                            types().header(item).as_slice(),
                        ]
                        .concat();
                        all.iter().filter_map(|ty| ty.doubt().cloned()).collect()
                    }
                    _ => Vec::new(),
                };
                faults.extend(refusals.iter().map(|refusal| {
                    format!(
                        "{} in `{}`, at `{}`",
                        refusal.0.message,
                        item.name.text,
                        refusal.0.at.compact()
                    )
                }));
            };
            assert!(
                Crate::assumed(model)
                    .root()
                    .and_then(|root| root.visit(&|_| true, check))
                    .is_ok()
            );
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}
