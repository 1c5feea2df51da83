//! A copy of a program that advice can edit.

use crate::{Kind, Node, NodeId, Program, Stage};
use probfp_runtime::{Format, Library, Op};

/// A program whose nodes may be out of order. The first ones keep their indices.
pub(super) struct Draft {
    program: Program,
    /// The nodes that run for their own sake: the inputs, and those that nothing reads.
    roots: Vec<usize>,
    /// False once a node needs more than rounding, which only a builder adds.
    is_valid: bool,
}

impl Draft {
    pub fn of(program: &Program) -> Self {
        let mut is_read = vec![false; program.nodes.len()];
        program
            .nodes
            .iter()
            .flat_map(Node::operands)
            .for_each(|operand| is_read[operand.index()] = true);
        let is_root =
            |&index: &usize| !is_read[index] || matches!(program.nodes[index].kind, Kind::Input(_));
        Self {
            program: program.clone(),
            roots: (0..is_read.len()).filter(is_root).collect(),
            is_valid: true,
        }
    }

    pub fn node(&mut self, index: usize) -> &mut Node {
        &mut self.program.nodes[index]
    }

    /// Adds a node of the body with the format, guard and site of another.
    fn add(&mut self, kind: Kind, like: usize) -> usize {
        let like = self.program.nodes[like];
        self.is_valid &= like.format == like.format.stored() && !like.format.saturates();
        let is_native = matches!(like.format, Format::F32 | Format::F64);
        let library = match kind {
            Kind::Apply(op, _) if is_native && Library::Std.function(op, like.format).is_some() => {
                Library::Std
            }
            _ => Library::Ideal,
        };
        self.program.nodes.push(Node {
            kind,
            library,
            stage: Stage::Body,
            ..like
        });
        self.program.nodes.len() - 1
    }

    pub fn literal(&mut self, value: f64, like: usize) -> usize {
        self.add(Kind::Literal(value.into()), like)
    }

    pub fn apply(&mut self, op: Op, operands: &[usize], like: usize) -> usize {
        let id = |position: usize| NodeId(*operands.get(position).unwrap_or(&operands[0]) as u32);
        self.add(Kind::Apply(op, [0, 1, 2].map(id)), like)
    }

    /// `value` in the format of `like`.
    pub fn converted(&mut self, value: usize, like: usize) -> usize {
        match self.program.nodes[value].format == self.program.nodes[like].format {
            true => value,
            false => self.apply(Op::Cast, &[value], like),
        }
    }

    /// `value`, which may be any node, with an operation by constants applied to it.
    pub fn with_constants(
        &mut self,
        op: Op,
        value: usize,
        constants: &[f64],
        like: usize,
    ) -> usize {
        let mut operands = vec![value];
        operands.extend(
            constants
                .iter()
                .map(|&constant| self.literal(constant, like)),
        );
        self.apply(op, &operands, like)
    }

    pub fn set_operand(&mut self, index: usize, position: usize, operand: usize) {
        if let Kind::Apply(op, operands) = &mut self.program.nodes[index].kind {
            operands[position] = NodeId(operand as u32);
            let first = operands[0];
            operands[op.arity()..].fill(first);
        }
    }

    pub fn set_output(&mut self, place: usize, node: usize) {
        self.program.outputs[place].node = NodeId(node as u32);
    }

    /// Gives the readers of a node what `change` makes of it instead.
    pub fn wrap(&mut self, index: usize, change: impl FnOnce(&mut Self, usize) -> usize) {
        self.program.nodes.push(self.program.nodes[index]);
        let changed = change(self, self.program.nodes.len() - 1);
        self.program.nodes[index] = self.program.nodes[changed];
    }

    /// The program, in order and without what the edits have left unread. `None` if it has a cycle.
    pub fn finish(self) -> Option<Program> {
        let Self {
            mut program,
            roots,
            is_valid,
        } = self;
        is_valid.then_some(())?;
        let drafted = std::mem::take(&mut program.nodes);
        let ends = program
            .outputs
            .iter()
            .flat_map(|output| output.guard.into_iter().chain([output.node]));
        let conditions = program
            .given_up
            .iter()
            .map(|place| place.guard)
            .chain(program.unread)
            .chain(program.assumption);
        let mut pending: Vec<usize> = roots
            .into_iter()
            .chain(ends.chain(conditions).map(NodeId::index))
            .collect();
        pending.reverse();
        let (mut places, mut is_open) = (vec![None; drafted.len()], vec![false; drafted.len()]);
        while let Some(&index) = pending.last() {
            let mut node = drafted[index];
            let needs = node.operands().iter().chain(&node.guard);
            match needs
                .map(|id| id.index())
                .find(|&need| places[need].is_none())
            {
                _ if places[index].is_some() => _ = pending.pop(),
                Some(need) if is_open[need] => return None,
                Some(need) => {
                    is_open[index] = true;
                    pending.push(need);
                }
                None => {
                    let place = |id: NodeId| places[id.index()].unwrap_or(id);
                    if let Kind::Apply(_, operands) = &mut node.kind {
                        *operands = operands.map(place);
                    }
                    node.guard = node.guard.map(place);
                    places[index] = Some(NodeId(program.nodes.len() as u32));
                    program.nodes.push(node);
                }
            }
        }
        let outputs = program
            .outputs
            .iter_mut()
            .flat_map(|output| output.guard.iter_mut().chain([&mut output.node]));
        let conditions = program.given_up.iter_mut().map(|place| &mut place.guard);
        for id in outputs
            .chain(conditions)
            .chain(&mut program.unread)
            .chain(&mut program.assumption)
        {
            *id = places[id.index()]?;
        }
        Some(program)
    }
}
