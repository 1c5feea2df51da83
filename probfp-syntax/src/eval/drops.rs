//! Runs `Drop`.
//!
//! A value is dropped where its variable ends, where it is overwritten, or at the end of its own
//! statement. The values that are alive are counted, so one that ends in any other way, such as a
//! temporary, is left over at the end and refused.

use super::instances::{Target, types};
use super::list::List;
use super::memory::{Place, Step};
use super::places::Access;
use super::value::{Int, Integer, TRUE, Value};
use super::{Flow, Machine};
use crate::syntax::{ItemKind, Operator};
use crate::text::{Extent, Table};
use crate::tree::Expr;
use crate::types::{Fit, Head, IntType, Solver, Ty};

/// The cell that counts the values that are alive.
const ALIVE: usize = 0;

#[derive(Default)]
pub struct Drops {
    /// Whether any value with a `Drop` has been met. Until then nothing here costs anything.
    pub are_about: bool,
    /// The cell and the type of each variable that is to be dropped, oldest first.
    owned: Vec<(usize, Ty)>,
    /// Each label that can be jumped to, with how many variables outlive it.
    targets: Vec<(usize, usize)>,
    /// Whether a value has been made whose `clone` is more than a copy.
    pub has_own_clone: bool,
    /// The types that have been asked about that.
    constructed: Table<Ty, ()>,
    destructors: Table<Ty, Option<Target>>,
    needs: Table<Ty, bool>,
    /// Where the latest was made.
    latest: Option<(Extent, Extent)>,
}

impl Drops {
    pub fn first_cells() -> Vec<Value> {
        vec![
            Value::Int(Int {
                value: Integer::Known(0),
                ty: IntType::I32,
            }),
            Value::List(List::default()),
        ]
    }

    /// A `&mut` to the second of those.
    pub fn empty_list() -> Value {
        Place::cell(ALIVE + 1).into_value()
    }

    pub fn open_target(&mut self, label: usize) {
        self.targets.push((label, self.owned.len()));
    }

    pub fn close_target(&mut self) {
        self.targets.pop();
    }
}

impl Machine {
    /// The type's own `drop`, unless it has none that does anything.
    fn destructor(&mut self, ty: Ty) -> Flow<Option<Target>> {
        match ty.head {
            Head::Data(item) if item.krate().model.is_none() && !item.derives_std("Copy") => {}
            _ => return Ok(None),
        }
        if let Some(&known) = self.drops.destructors.get(&ty) {
            return Ok(known);
        }
        let mut solver = Solver::concrete(types(), self.krate);
        solver.at = self.here;
        let destructor = match solver.check(Ty::new(Head::Implements(types().std("Drop")), [ty])) {
            Fit::No => None,
            Fit::Unknown(reason) if ty.doubt().is_none() => return Err(self.blame(reason)),
            _ => Some(self.std_method("Drop", "drop", &[ty])?).filter(|target| {
                !matches!(target, Target::Body(instance) if instance.body.value.is_inert())
                    || self.has_own_pointer(ty)
            }),
        };
        Ok(*self.drops.destructors.entry(ty).or_insert(destructor))
    }

    /// The types that a value of this one owns.
    fn owned_types(&self, ty: Ty) -> Vec<Ty> {
        match ty.head {
            Head::Array | Head::Slice => vec![ty.arguments[0]],
            Head::Tuple => ty.arguments.to_vec(),
            _ if ty.is_std("Vec") || ty.is_std("Box") => ty.arguments.to_vec(),
            Head::Data(item)
                if item.kind != ItemKind::Union
                    && !ty.is_std("ManuallyDrop")
                    && !item.derives_std("Copy")
                    || ty.is_std("Option")
                    || ty.is_std("Result") =>
            {
                (0..item
                    .declaration()
                    .map_or(0, |declared| declared.variants.len()))
                    .flat_map(|variant| self.field_types(ty, variant))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn needs_drop(&mut self, ty: Ty) -> Flow<bool> {
        if let Some(&known) = self.drops.needs.get(&ty) {
            return Ok(known);
        }
        self.spend(1)?;
        self.drops.needs.insert(ty, false);
        let mut needs = self.destructor(ty)?.is_some();
        for part in self.owned_types(ty) {
            needs = needs || self.needs_drop(part)?;
        }
        self.drops.needs.insert(ty, needs);
        Ok(needs)
    }

    fn count_alive(&mut self, change: i128) -> Flow<()> {
        let change = Value::Int(Int {
            value: Integer::Known(change),
            ty: IntType::I32,
        });
        self.memory[ALIVE] = self.binary(Operator::Add, self.memory[ALIVE].clone(), change)?;
        Ok(())
    }

    /// Notes that there may be values of this type.
    pub(super) fn note_clone(&mut self, ty: Ty) {
        if matches!(ty.head, Head::Data(item) if item.krate().model.is_none() && !item.derives_std("Clone"))
            && !self.drops.has_own_clone
            && self.drops.constructed.insert(ty, ()).is_none()
        {
            let is_copy = |target| matches!(target, Target::Body(instance) if instance.body.value.is_copy_of_parameter());
            self.drops.has_own_clone = self
                .std_method("Clone", "clone", &[ty])
                .is_ok_and(|target| !is_copy(target));
        }
    }

    /// Notes that a struct or an enum of this type has been made.
    pub fn note_construction(&mut self, ty: Ty) -> Flow<()> {
        self.note_clone(ty);
        if self.destructor(ty)?.is_some() {
            (self.drops.are_about, self.drops.latest) = (true, Some(self.origin()));
            self.count_alive(1)?;
        }
        Ok(())
    }

    /// Notes that a variable owns its value.
    pub(super) fn own(&mut self, cell: usize, ty: Ty) -> Flow<()> {
        if self.needs_drop(ty)? {
            self.drops.owned.push((cell, ty));
        }
        Ok(())
    }

    pub(super) fn move_out(&mut self, expr: &Expr) -> Flow<Value> {
        match self.locate_leaving(expr, Access::Write)? {
            super::memory::Located::Place(place) => self
                .load(&place)
                .and_then(|value| self.store(&place, Value::Moved).map(|()| value)),
            super::memory::Located::Value(value) => Ok(value),
        }
    }

    /// Runs `body`, and then drops the variables that it has declared.
    pub(super) fn scoped(&mut self, body: impl FnOnce(&mut Self) -> Flow<Value>) -> Flow<Value> {
        let outer = self.drops.owned.len();
        let result = body(self);
        if self.drops.owned.len() == outer {
            return result;
        }
        let result = result.and_then(|value| self.drop_down_to(outer).map(|()| value));
        self.drops.owned.truncate(outer);
        result
    }

    pub(super) fn drop_on_jump(&mut self, label: usize) -> Flow<()> {
        match self
            .drops
            .targets
            .iter()
            .rev()
            .find(|(target, _)| *target == label)
        {
            Some(&(_, outer)) => self.drop_down_to(outer),
            None => Ok(()),
        }
    }

    fn drop_down_to(&mut self, outer: usize) -> Flow<()> {
        for index in (outer..self.drops.owned.len()).rev() {
            let (cell, ty) = self.drops.owned[index];
            self.drop_place(&Place::cell(cell), ty)?;
            self.memory[cell] = Value::Unset;
        }
        Ok(())
    }

    /// Drops the value of an expression that nothing takes.
    pub(super) fn discard(&mut self, value: Value, expr: &Expr) -> Flow<()> {
        if !self.drops.are_about || !self.needs_drop(self.ty(expr.typed))? {
            return Ok(());
        }
        let (cell, place) = (self.memory.len(), self.lend(value));
        self.place(&place)
            .and_then(|place| self.drop_place(&place, self.ty(expr.typed)))?;
        self.end_cells(cell);
        Ok(())
    }

    pub(super) fn drop_place(&mut self, place: &Place, ty: Ty) -> Flow<()> {
        self.release(place, ty, true)
    }

    /// Ends a value's life without running anything, as `mem::forget` does.
    pub fn forget(&mut self, value: Value, ty: Ty) -> Flow<()> {
        if !self.drops.are_about {
            return Ok(());
        }
        let (cell, place) = (self.memory.len(), self.lend(value));
        self.place(&place)
            .and_then(|place| self.release(&place, ty, false))?;
        self.end_cells(cell);
        Ok(())
    }

    fn release(&mut self, place: &Place, ty: Ty, runs: bool) -> Flow<()> {
        if !self.needs_drop(ty)? || matches!(self.load(place)?, Value::Moved | Value::Unset) {
            return Ok(());
        }
        if let unknown @ Value::Unknown(_) = self.load(place)? {
            return self.mismatch(&unknown, "");
        }
        if let Some(destructor) = self.destructor(ty)? {
            self.count_alive(-1)?;
            if runs {
                self.call(destructor, vec![place.clone().into_value()])?;
            }
        }
        let fields = |machine: &mut Self, variant| {
            machine
                .field_types(ty, variant)
                .into_iter()
                .enumerate()
                .try_for_each(|(index, field)| {
                    machine.release(
                        &place.clone().then(Step::Field(variant, index)),
                        field,
                        runs,
                    )
                })
        };
        match self.load(place)? {
            _ if ty.is_std("Box") => self.release(place, ty.arguments[0], runs),
            Value::List(list) => (0..list.len()).try_for_each(|index| {
                self.release(
                    &place.clone().then(Step::Index(index)),
                    ty.arguments[0],
                    runs,
                )
            }),
            Value::Record(_) | Value::Unit => fields(self, 0),
            Value::Variants(cases) => cases.iter().try_for_each(|case| {
                let holds = if cases.len() == 1 { TRUE } else { case.holds };
                self.when(holds, Value::Unit, |machine| {
                    fields(machine, case.variant).map(|()| Value::Unit)
                })
                .map(drop)
            }),
            other => self.mismatch(&other, "a value that can be dropped"),
        }
    }

    /// Refuses if a value has ended where the analysis does not drop it.
    pub fn check_all_dropped(&mut self) -> Flow<()> {
        match (&self.memory[ALIVE], self.drops.latest) {
            (
                Value::Int(Int {
                    value: Integer::Known(0),
                    ..
                }),
                _,
            )
            | (_, None) => Ok(()),
            (_, Some((at, entry))) => Err(at
                .refuse("the analysis cannot tell where a value of this type is dropped")
                .help("bind it to a variable with `let`, in a block that ends where it should")
                .reached_from(entry)
                .into()),
        }
    }
}
