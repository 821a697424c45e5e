//! Tours in and out, in the terms of the instance's own file.

mod read;
mod write;

pub use write::spreadsheet_text;
