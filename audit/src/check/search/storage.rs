//! Where a literal is stored: under which name, and whether in single precision.
//!
//! This follows the words and the brackets of each statement, and parses no more. A type that the
//! file does not show to be single, or shows to be both, counts as double. Single are:
//!
//! - In Fortran, a literal without `d`, `q` or a kind; a plain `real`; and the kinds 4, `real32`,
//!   `kind(1.0)` and `selected_real_kind(6)`, under any name that the file gives them, or `sp`.
//! - In C and its kin, a literal with `f`, and `float`, also through `typedef`, `using` or `#define`.
//! - Elsewhere, a list that is declared or converted with `f32`, `float32` or `Float32Array`.

use std::collections::HashMap;

use super::syntax::Syntax;
use super::token::{digits, is_in_word, word};

/// No name is longer in Fortran, and no kind needs more text.
const MAX_NAME: usize = 63;
/// Far more than a program declares in one file.
const MAX_NAMES: usize = 100_000;
/// The most digits and decades of `selected_real_kind` that single precision has.
const SINGLE_RANGE: [u32; 2] = [6, 37];

/// Whether each is single.
type Names = HashMap<Vec<u8>, bool>;

pub struct Storage {
    syntax: Syntax,
    statement: Statement,
    /// Variables outside of any function, and within the present one.
    globals: Names,
    locals: Names,
    /// Fortran's kinds, and C's other names for a type.
    kinds: Names,
    /// How many of C's blocks are open. In Fortran, it is 1 from the first procedure on.
    blocks: usize,
}

#[derive(Default)]
struct Statement {
    /// Its first word.
    keyword: Vec<u8>,
    /// The last byte of its last word or mark.
    last: u8,
    /// How many brackets are open, and how many of those are square.
    depth: usize,
    squares: usize,
    /// Whether the names that follow are declared single.
    declares: Option<bool>,
    /// This is to the right of `=`.
    assigning: bool,
    /// What is assigned to, and whether that is single.
    name: Vec<u8>,
    single: bool,
    /// A word such as `float32` converts the next list of literals, or has the present one.
    cast_next: bool,
    cast: bool,
    has_literal: bool,
}

impl Storage {
    pub fn new(syntax: Syntax) -> Self {
        Self {
            syntax,
            statement: Statement::default(),
            globals: Names::new(),
            locals: Names::new(),
            kinds: Names::new(),
            blocks: 0,
        }
    }

    /// The name that is being assigned to.
    pub fn name(&self) -> Option<&str> {
        let name = str::from_utf8(&self.statement.name).ok();
        name.filter(|_| self.statement.assigning || self.statement.keyword == b"data")
    }

    /// Before a line that no mark in its margin joins to the one above.
    pub fn new_line(&mut self) {
        let Statement { last, depth, .. } = self.statement;
        let goes_on = match self.syntax.is_fortran() {
            true => last == b'&',
            false => depth > 0 || b"=,\\".contains(&last),
        };
        if !goes_on {
            self.statement = Statement::default();
        }
    }

    /// Whether this literal is stored in single precision.
    pub fn literal(&mut self, listed: bool) -> bool {
        let statement = &mut self.statement;
        if !listed {
            statement.cast = std::mem::take(&mut statement.cast_next);
        }
        (statement.has_literal, statement.last) = (true, b'0');
        statement.single || statement.cast
    }

    pub fn mark(&mut self, mark: u8) {
        let (statement, fortran) = (&mut self.statement, self.syntax.is_fortran());
        let outermost = statement.depth == 0;
        match mark {
            _ if mark.is_ascii_whitespace() => return,
            b';' if statement.squares == 0 => *statement = Statement::default(),
            // As in `float x[] {`.
            b'{' if self.syntax == Syntax::C
                && statement.single
                && outermost
                && statement.last != b')' =>
            {
                (statement.assigning, statement.depth) = (true, 1);
            }
            b'{' | b'}' if outermost && !statement.assigning => {
                *statement = Statement::default();
                self.blocks = self
                    .blocks
                    .saturating_add_signed(if mark == b'{' { 1 } else { -1 });
                if self.blocks == 0 {
                    self.locals = Names::new();
                }
            }
            b'(' | b'[' | b'{' => {
                statement.depth += 1;
                statement.squares += usize::from(mark == b'[');
            }
            b')' | b']' | b'}' => {
                statement.depth = statement.depth.saturating_sub(1);
                statement.squares = statement.squares.saturating_sub(usize::from(mark == b']'));
            }
            b'=' if outermost => statement.assigning = true,
            b',' if outermost && statement.declares.is_some() => statement.assigning = false,
            _ => {}
        }
        let statement = &mut self.statement;
        // Each parameter of a function has a type of its own.
        let parts = b"()".contains(&mark) || (mark == b',' && !outermost);
        if parts && self.syntax == Syntax::C && !statement.assigning && statement.squares == 0 {
            (statement.declares, statement.single) = (None, false);
        }
        statement.last = if fortran || mark != b'>' || statement.last != b'-' {
            mark
        } else {
            b'.'
        };
    }

    /// Whether this word converts the list before it, as `dtype=np.float32` does.
    pub fn word(&mut self, name: &[u8], after: &[u8]) -> bool {
        let mut name = name[..name.len().min(MAX_NAME)].to_vec();
        let next = after
            .iter()
            .find(|byte| !byte.is_ascii_whitespace())
            .copied()
            .unwrap_or(b'\n');
        if self.syntax.is_fortran() {
            name.make_ascii_lowercase();
        }
        if self.statement.keyword.is_empty() {
            self.statement.keyword.clone_from(&name);
        }
        match self.syntax {
            Syntax::FixedFortran | Syntax::FreeFortran => self.fortran(&name, next, after),
            Syntax::C => self.c(&name, next, after),
            Syntax::Other | Syntax::Unknown => {}
        }
        let statement = &mut self.statement;
        let is_cast = matches!(
            &name[..],
            b"f32" | b"float32" | b"Float32" | b"Float32Array"
        );
        let is_late = statement.has_literal && !b"([{".contains(&next);
        if is_cast && !is_late && !self.syntax.is_fortran() {
            statement.cast_next = true;
            statement.single |= !statement.assigning && !b"([{".contains(&next);
        } else if !statement.assigning && statement.depth == 0 && b"[(=:/".contains(&next) {
            statement.name = name;
        }
        statement.last = b'a';
        is_cast && is_late
    }

    fn fortran(&mut self, name: &[u8], next: u8, after: &[u8]) {
        let Statement {
            depth,
            last,
            assigning,
            declares,
            ref keyword,
            ..
        } = self.statement;
        let binds = matches!(&keyword[..], b"integer" | b"parameter" | b"use") && next == b'=';
        let is_target = match &keyword[..] {
            b"data" => depth == 0 || next == b'(',
            b"parameter" => next == b'=',
            _ => depth == 0 && !assigning,
        };
        let is_first = declares.is_none() && name == keyword && !is_in_word(&last);
        match name {
            b"real" if is_first => {
                self.statement.declares =
                    Some(!b"*(".contains(&next) || self.is_single_kind(after));
            }
            b"double" | b"doubleprecision" | b"integer" if is_first => {
                self.statement.declares = Some(false)
            }
            b"subroutine" | b"function" => (self.blocks, self.locals) = (1, Names::new()),
            _ if is_target => {
                declares.inspect(|&single| self.declare(name, single));
                self.statement.single = self.is_single(name);
            }
            _ => {}
        }
        if binds {
            self.bind(name, self.is_single_kind(after));
        }
    }

    fn c(&mut self, name: &[u8], next: u8, after: &[u8]) {
        let Statement {
            last,
            declares,
            ref keyword,
            ..
        } = self.statement;
        if self.statement.assigning || self.statement.squares > 0 {
            self.statement.cast_next |= name == b"float";
            return;
        }
        let is_name = b"[=;,){".contains(&next) && last != b'.';
        let follows_type = declares.filter(|_| is_name && b"a*&>,]".contains(&last));
        match (&keyword[..], name, follows_type) {
            (b"using" | b"define", _, _) if last == b'a' => {
                self.bind(name, self.is_single_kind(after))
            }
            (_, b"else" | b"return" | b"do", _) => self.statement.declares = None,
            (_, b"double", _) => self.statement.declares = Some(false),
            (_, b"float", _) => self.statement.declares = Some(true),
            (b"typedef", _, Some(single)) => self.bind(name, single),
            (_, _, Some(single)) => self.declare(name, single),
            _ if self.kinds.get(name) == Some(&true) => self.statement.declares = Some(true),
            _ => self.statement.declares = declares.or(Some(false)),
        }
        self.statement.single = is_name && self.is_single(name);
    }

    fn declare(&mut self, name: &[u8], single: bool) {
        let has_room = self.globals.len() + self.locals.len() < MAX_NAMES;
        if self.is_single(name) != single && (has_room || !single) {
            self.locals.remove(name);
            let is_local = self.blocks > 0 || self.statement.depth > 0;
            let names = if is_local {
                &mut self.locals
            } else {
                &mut self.globals
            };
            names.insert(name.to_vec(), single);
        }
    }

    fn is_single(&self, name: &[u8]) -> bool {
        self.locals.get(name).or(self.globals.get(name)) == Some(&true)
    }

    fn bind(&mut self, kind: &[u8], single: bool) {
        if self.kinds.len() < MAX_NAMES {
            *self.kinds.entry(kind.to_vec()).or_insert(true) &= single;
        }
    }

    /// Whether `text` starts with such a kind, as `*4`, `(kind=sp)` and `= kind(1.0)` do.
    pub fn is_single_kind(&self, text: &[u8]) -> bool {
        let mut text = text[..text.len().min(MAX_NAME)].to_vec();
        if self.syntax.is_fortran() {
            text.make_ascii_lowercase();
        }
        fn onward(text: &[u8]) -> &[u8] {
            &text[text
                .iter()
                .take_while(|byte| b" *(=>".contains(byte))
                .count()..]
        }
        let text = onward(&text);
        let (name, rest) = text.split_at(word(text).len());
        let argument = rest.split(|&byte| byte == b')').next().unwrap_or_default();
        match name {
            b"4" | b"real32" | b"c_float" | b"float" => true,
            b"kind" if rest.trim_ascii_start().starts_with(b"=") => self.is_single_kind(rest),
            b"kind" if argument.contains(&b'.') => onward(argument)
                .iter()
                .all(|byte| b"0123456789.e ".contains(byte)),
            b"selected_real_kind" => {
                let size = |part: &[u8]| {
                    let start = part.iter().position(u8::is_ascii_digit)?;
                    str::from_utf8(digits(&part[start..]))
                        .ok()?
                        .parse::<u32>()
                        .ok()
                };
                let mut sizes = argument.split(|&byte| byte == b',').zip(SINGLE_RANGE);
                sizes.all(|(part, most)| size(part).is_some_and(|size| size <= most))
            }
            _ => self.kinds.get(name).copied().unwrap_or(name == b"sp"),
        }
    }
}
