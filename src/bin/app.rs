//! The page.

fn main() {
    umbral::ui::start();
}
