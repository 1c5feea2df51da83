//! What goes in and what comes out: the graph, the contract and the report. Nothing here runs a call.

pub(crate) mod builder;
pub(crate) mod contract;
pub(crate) mod graph;
pub(crate) mod knowledge;
pub(crate) mod real;
pub(crate) mod report;
pub(crate) mod rounder;
pub(crate) mod step;
pub(crate) mod structure;
pub(crate) mod tape;
pub(crate) mod twin;
