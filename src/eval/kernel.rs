//! In a worker, a tape that is run often is compiled to a WebAssembly function. It does the interpreter's operations
//! in the interpreter's order, so the results agree to the last bit. Where the browser refuses, the tape is interpreted.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};

use js_sys::{Object, Reflect, Uint8Array, WebAssembly};
use wasm_bindgen::{JsCast, JsValue};
use wasm_encoder::{
    CodeSection, ExportKind, ExportSection, Function, FunctionSection, ImportSection, InstructionSink, MemArg,
    MemArgTarget, MemoryType, Module, RefType, TableType, TypeSection, ValType,
};

use super::tape::{Operation, Tape};
use crate::expr::{self, Binary, Unary};

/// Compiling takes about as long as interpreting this many instructions.
const WORTH_COMPILING: usize = 400_000;
/// Engines allow a function 50,000 locals.
const MOST_REGISTERS: usize = 40_000;

/// The arguments are the registers, the time, the states and the outputs.
type Code = unsafe extern "C" fn(*const f64, f64, *const f64, *mut f64);
const REGISTERS: u32 = 0;
const TIME: u32 = 1;
const STATES: u32 = 2;
const OUTPUTS: u32 = 3;

#[derive(Default)]
pub(super) struct Kernel {
    code: Cell<Option<Code>>,
    interpreted: Cell<usize>,
}

thread_local! {
    /// Places in the function table that dropped kernels have left.
    static FREE_PLACES: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

impl Drop for Kernel {
    fn drop(&mut self) {
        FREE_PLACES.with_borrow_mut(|free| free.extend(self.code.get().map(|code| code as usize as u32)));
    }
}

impl Tape {
    #[inline(always)]
    pub(super) fn run_kernel(&self, registers: &[f64], time: f64, state: &[f64], outputs: &mut [f64]) -> bool {
        let Some(code) = self.kernel.code.get() else {
            self.count_run();
            return false;
        };
        let fits =
            registers.len() >= self.registers && state.len() >= self.states && outputs.len() >= self.outputs.len();
        if fits {
            // SAFETY: the code was made from this tape. It reads only registers and states, and writes only outputs,
            // at indices below the lengths just checked.
            unsafe { code(registers.as_ptr(), time, state.as_ptr(), outputs.as_mut_ptr()) };
        }
        fits
    }

    fn count_run(&self) {
        let before = self.kernel.interpreted.get();
        let after = before.saturating_add(self.body.len() + 1);
        self.kernel.interpreted.set(after);
        if before < WORTH_COMPILING && after >= WORTH_COMPILING && self.registers <= MOST_REGISTERS {
            self.kernel.code.set(link(&self.module()).ok());
        }
    }

    fn module(&self) -> Vec<u8> {
        use ValType::{F64, I32};
        let mut types = TypeSection::new();
        types.ty().function([I32, F64, I32, I32], []);
        types.ty().function([I32, F64], [F64]);
        types.ty().function([I32, F64, F64], [F64]);
        types.ty().function([F64, F64, F64], [F64]);
        let mut imports = ImportSection::new();
        imports.import(
            "host",
            "memory",
            MemoryType { minimum: 0, maximum: None, memory64: false, shared: false, page_size_log2: None },
        );
        imports.import(
            "host",
            "table",
            TableType { element_type: RefType::FUNCREF, table64: false, minimum: 0, maximum: None, shared: false },
        );
        let mut module = Module::new();
        module.section(&types).section(&imports).section(FunctionSection::new().function(0));
        module.section(ExportSection::new().export("run", ExportKind::Func, 0));
        module.section(CodeSection::new().function(&self.function()));
        module.finish()
    }

    fn function(&self) -> Function {
        let mut function = Function::new([(self.registers as u32, ValType::F64)]);
        let code = &mut function.instructions();
        let at = |index: usize| MemArg {
            offset: 8 * index as u64,
            align: 3,
            target: MemArgTarget::Memory(0),
            ordering: None,
        };
        let local = |register: u32| OUTPUTS + 1 + register;
        let mut is_computed = vec![false; self.registers];
        self.body.iter().for_each(|instruction| is_computed[instruction.target as usize] = true);
        let push = |code: &mut InstructionSink<'_>, register: u32| {
            match register as usize {
                0 => code.local_get(TIME),
                index if index <= self.states => code.local_get(STATES).f64_load(at(index - 1)),
                index if is_computed[index] => code.local_get(local(register)),
                index => code.local_get(REGISTERS).f64_load(at(index)),
            };
        };
        for instruction in &self.body {
            let mut with_operands = |operator: Option<i32>, count: usize| {
                operator.into_iter().for_each(|address| _ = code.i32_const(address));
                instruction.operands[..count].iter().for_each(|&operand| push(code, operand));
            };
            // A rarer operation is a call to the interpreter's own, with the address of its operator in the tape.
            let (operator, count, call) = match &instruction.operation {
                Operation::Unary(Unary::Negate | Unary::Sqrt | Unary::Abs) => (None, 1, None),
                Operation::Unary(operator) => {
                    (Some(&raw const *operator as i32), 1, Some((unary as *const () as i32, 1)))
                }
                Operation::Binary(operator) => {
                    (Some(&raw const *operator as i32), 2, Some((binary as *const () as i32, 2)))
                }
                Operation::Select => (None, 3, Some((select as *const () as i32, 3))),
                Operation::Add | Operation::Subtract | Operation::Multiply | Operation::Divide => (None, 2, None),
            };
            with_operands(operator, count);
            match (call, instruction.operation) {
                (Some((place, signature)), _) => code.i32_const(place).call_indirect(0, signature),
                (_, Operation::Add) => code.f64_add(),
                (_, Operation::Subtract) => code.f64_sub(),
                (_, Operation::Multiply) => code.f64_mul(),
                (_, Operation::Divide) => code.f64_div(),
                (_, Operation::Unary(Unary::Sqrt)) => code.f64_sqrt(),
                (_, Operation::Unary(Unary::Abs)) => code.f64_abs(),
                _ => code.f64_neg(),
            };
            code.local_set(local(instruction.target));
        }
        for (index, &register) in self.outputs.iter().enumerate() {
            code.local_get(OUTPUTS);
            push(code, register as u32);
            code.f64_store(at(index));
        }
        code.end();
        function
    }
}

extern "C" fn unary(operator: &Unary, a: f64) -> f64 {
    operator.apply(a)
}

extern "C" fn binary(operator: &Binary, a: f64, b: f64) -> f64 {
    operator.apply(a, b)
}

extern "C" fn select(condition: f64, yes: f64, no: f64) -> f64 {
    expr::select(condition, yes, no)
}

/// Instantiates a module on our own memory, and puts its function in our table.
fn link(module: &[u8]) -> Result<Code, JsValue> {
    let table: WebAssembly::Table = wasm_bindgen::function_table().unchecked_into();
    let (host, imports) = (Object::new(), Object::new());
    Reflect::set(&host, &"memory".into(), &wasm_bindgen::memory())?;
    Reflect::set(&host, &"table".into(), &table)?;
    Reflect::set(&imports, &"host".into(), &host)?;
    let instance = WebAssembly::Instance::new(&WebAssembly::Module::new(&Uint8Array::from(module))?, &imports)?;
    let place = FREE_PLACES.with_borrow_mut(Vec::pop).map_or_else(|| table.grow(1), Ok)?;
    table.set(place, Reflect::get(&instance.exports(), &"run".into())?.unchecked_ref())?;
    // SAFETY: in WebAssembly a function pointer is a place in the table, and this place now holds a function of this
    // signature. It is never zero, which is the null pointer's.
    Ok(unsafe { std::mem::transmute::<usize, Code>(place as usize) })
}
