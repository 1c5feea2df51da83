//! The sizes past which source is refused, so that time, memory and stack stay bounded.

/// Bytes in one source file.
pub const FILE_BYTES: u64 = 16 << 20;

/// Tokens in one item.
pub const ITEM_TOKENS: usize = 500_000;

/// Brackets within brackets.
pub const NESTING: usize = 128;

/// Operators, calls and indices chained in one expression.
pub const CHAIN: usize = 8192;

/// Aliases, imports and structs that lead to one another.
pub const INDIRECTION: usize = 64;

/// Macro calls that lead to one another.
pub const MACRO_DEPTH: usize = 256;

/// Tokens that macros may match and write for one function.
pub const MACRO_STEPS: usize = 20_000_000;

/// Parts of one type.
pub const TYPE_PARTS: usize = 4096;

/// Statements about traits that are tried for one body.
pub const SOLVER_STEPS: usize = 500_000;

/// Expressions under evaluation at once, through all calls.
pub const EVALUATION_DEPTH: usize = 10_000;

/// Calls under way at once.
pub const CALL_DEPTH: usize = 512;

/// Elements of one array, and numbers in the arguments or the result.
pub const ELEMENTS: usize = 1_000_000;

/// Passes through one loop.
pub const ITERATIONS: usize = 1_000_000;

/// Passes through a `while` or `loop` that only data could have ended.
pub const UNCERTAIN_ITERATIONS: usize = probfp_core::Unrolling::MOST_PASSES;

/// Expressions evaluated, and elements copied, for one function.
pub const STEPS: usize = 8_000_000;

/// The stack that the limits above fit in, unoptimised.
pub const STACK_BYTES: usize = 128 << 20;
