pub mod expr;
pub mod lang;
pub mod limits;
pub mod text;
