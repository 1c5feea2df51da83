//! Local variables, closure captures and labels, with the hygiene of macros.

use super::Checker;
use crate::resolve::Scope;
use crate::text::{Address, Extent, Group, Mark, Result, Table, Token};
use crate::tree::{Capture, Local};
use crate::types::Ty;
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: &'static str,
    mark: Mark,
    pub local: Local,
    pub ty: Ty,
    /// The index of the frame that declares it.
    frame: usize,
    pub scope: &'static Scope,
}

/// One function or closure.
#[derive(Default)]
pub struct Frame {
    pub slots: usize,
    pub captures: Vec<Capture>,
    /// What can be left: first the frame itself, then the loops and labelled blocks that are open.
    labels: Vec<Label>,
}

#[derive(Clone, Copy)]
pub struct Label {
    name: Option<Token>,
    pub id: usize,
    is_loop: bool,
    /// The type of the value that leaves it.
    pub ty: Ty,
    pub is_left: bool,
}

pub struct Variables {
    /// Those in scope, oldest first.
    visible: Vec<Variable>,
    by_name: Table<&'static str, Vec<usize>>,
    frames: Vec<Frame>,
    /// That of each that has been declared.
    pub names: Vec<&'static str>,
    labels: usize,
    /// For each macro that the body defines, what had been declared by then.
    macros: Table<Address, Declared>,
    macro_names: Vec<&'static str>,
    /// How many `break`, labelled `continue` and `return` have been read.
    pub jumps: usize,
}

/// How many of each had been declared at some place.
#[derive(Clone, Copy)]
struct Declared {
    variables: usize,
    labels: usize,
    macros: usize,
}

impl Variables {
    pub fn new() -> Self {
        Self {
            visible: Vec::new(),
            by_name: Table::default(),
            frames: vec![Frame::default()],
            names: Vec::new(),
            labels: 0,
            macros: Table::default(),
            macro_names: Vec::new(),
            jumps: 0,
        }
    }

    /// Those of the variables of this name that are in scope, newest first.
    pub fn marks_of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Mark> + 'a {
        self.visible
            .iter()
            .rev()
            .filter(move |variable| variable.name == name)
            .map(|variable| variable.mark)
    }

    /// The mark that is left once the macros that come after something are taken off. As in rustc, that goes from the newest definition back.
    fn outermost(&self, mut mark: Mark, is_after: impl Fn(Declared) -> bool) -> Mark {
        let mut passed = usize::MAX;
        while let Some(expansion) = mark
            && let Some(&before) = expansion
                .definition
                .and_then(|rules| self.macros.get(&Address::of(rules)))
            && is_after(before)
            && before.macros <= passed
        {
            (mark, passed) = (expansion.outer, before.macros);
        }
        mark
    }

    fn frame(&mut self) -> &mut Frame {
        let innermost = self.frames.len() - 1;
        &mut self.frames[innermost]
    }

    pub fn slots(&self) -> usize {
        self.frames[0].slots
    }

    /// A slot that no variable uses.
    pub fn fresh_slot(&mut self) -> usize {
        self.frame().slots += 1;
        self.frame().slots - 1
    }

    /// Takes the variables above a height out of scope for a while.
    pub fn hide(&mut self, height: usize) -> Vec<Variable> {
        let hidden = self.visible[height..].to_vec();
        self.forget(height);
        hidden
    }

    pub fn show(&mut self, variables: Vec<Variable>) {
        for variable in variables {
            self.by_name
                .entry(variable.name)
                .or_default()
                .push(self.visible.len());
            self.visible.push(variable);
        }
    }

    pub fn define_macro(&mut self, name: &'static str, rules: &'static Group) {
        self.macro_names.push(name);
        self.macros.insert(
            Address::of(rules),
            Declared {
                variables: self.names.len(),
                labels: self.labels,
                macros: self.macro_names.len(),
            },
        );
    }

    /// Whether the body defines a macro of this name.
    pub fn has_macro(&self, name: &str) -> bool {
        self.macro_names.contains(&name)
    }

    /// Those in scope with such a name, the shadowed ones included.
    pub fn in_scope(&self, is_sought: impl Fn(&str) -> bool) -> Vec<Variable> {
        self.visible
            .iter()
            .filter(|variable| is_sought(variable.name))
            .copied()
            .collect()
    }

    /// How many are in scope.
    pub fn height(&self) -> usize {
        self.visible.len()
    }

    /// Forgets the variables above a height, and gives their slots.
    pub fn forget(&mut self, height: usize) -> Vec<usize> {
        let forgotten = self.visible.split_off(height);
        forgotten
            .iter()
            .for_each(|variable| _ = self.by_name.get_mut(variable.name).and_then(Vec::pop));
        forgotten
            .iter()
            .map(|variable| variable.local.slot)
            .collect()
    }

    /// A name from a macro means a variable of the same expansion, or one in scope where the macro is defined.
    pub fn find(&self, name: &Token, least_height: usize) -> Option<Variable> {
        let sees = |variable: &&Variable| {
            self.outermost(name.mark, |before| variable.local.number < before.variables)
                == variable.mark
        };
        let indices = self
            .by_name
            .get(name.text)?
            .iter()
            .rev()
            .take_while(|&&index| index >= least_height);
        indices
            .map(|&index| &self.visible[index])
            .find(sees)
            .copied()
    }

    pub fn open_frame(&mut self) {
        self.frames.push(Frame::default());
    }

    pub fn close_frame(&mut self) -> Frame {
        self.frames.pop().unwrap_or_default()
    }

    /// Opens a loop, a labelled block or, first of all, the frame's own label.
    pub fn open_label(&mut self, name: Option<Token>, is_loop: bool, ty: Ty) -> usize {
        // The next id is the target of `continue`.
        let id = self.labels;
        self.labels += 2;
        self.frame().labels.push(Label {
            name,
            id,
            is_loop,
            ty,
            is_left: false,
        });
        id
    }

    /// Says whether a jump leaves it.
    pub fn close_label(&mut self) -> bool {
        self.frame().labels.pop().is_some_and(|label| label.is_left)
    }

    /// All that a jump could leave.
    pub fn open_labels(&mut self) -> Vec<Label> {
        self.frame().labels.clone()
    }

    /// What `return` leaves.
    pub fn exit(&mut self) -> Label {
        self.frame().labels[0]
    }

    /// The loop or block that a `break` or `continue` names.
    pub fn label(&mut self, name: Option<Token>, at: Extent) -> Result<&mut Label> {
        let labels = &self.frames[self.frames.len() - 1].labels;
        // As with a variable, a macro sees only its own labels and those around its definition.
        let is_named = |label: &Label, name: Token| {
            label.name.is_some_and(|known| {
                known.text == name.text
                    && known.mark == self.outermost(name.mark, |before| label.id < before.labels)
            })
        };
        let index = labels
            .iter()
            .rposition(|label| name.map_or(label.is_loop, |name| is_named(label, name)));
        index
            .map(|index| &mut self.frame().labels[index])
            .ok_or_else(|| at.refuse("there is no such loop to leave"))
    }
}

impl Checker {
    pub(super) fn declare(&mut self, name: &Token, ty: Ty, is_mutable: bool) -> Local {
        let local = self.nameless(is_mutable);
        let variables = &mut self.variables;
        variables.names[local.number] = name.text;
        variables
            .by_name
            .entry(name.text)
            .or_default()
            .push(variables.visible.len());
        variables.visible.push(Variable {
            name: name.text,
            mark: name.mark,
            local,
            ty,
            frame: variables.frames.len() - 1,
            scope: self.site.scope,
        });
        local
    }

    /// A variable that no name leads to.
    pub(super) fn nameless(&mut self, is_mutable: bool) -> Local {
        self.variables.names.push("");
        Local {
            number: self.variables.names.len() - 1,
            slot: self.variables.fresh_slot(),
            is_mutable,
        }
    }

    /// The variable as the innermost frame sees it, captured by each closure on the way.
    pub(super) fn reach(&mut self, variable: Variable) -> Local {
        let mut local = variable.local;
        for index in variable.frame + 1..self.variables.frames.len() {
            if let Some(known) = self.variables.frames[index]
                .captures
                .iter()
                .find(|capture| capture.outer.number == local.number)
            {
                local = known.inner;
                continue;
            }
            let (typed, frame) = (self.typed(variable.ty), &mut self.variables.frames[index]);
            let inner = Local {
                slot: frame.slots,
                ..local
            };
            frame.slots += 1;
            frame.captures.push(Capture {
                outer: local,
                inner,
                typed,
                is_borrowed: Cell::new(false),
                is_split: Cell::new(false),
            });
            local = inner;
        }
        local
    }

    /// Runs `check` and then forgets the variables that it declared.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let height = self.variables.height();
        let result = check(self);
        self.variables.forget(height);
        result
    }
}
