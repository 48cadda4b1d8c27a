//! Carries a change to one text over to an edited copy of it.

/// `edited` with the changes that turn `before` into `after`, which has the same lines but for those changed and any
/// added or removed at the end. A line that the edit has touched is left alone.
pub fn with_lines_changed(edited: &str, before: &str, after: &str) -> String {
    let mut lines: Vec<&str> = edited.lines().collect();
    let mut new_lines = after.trim_end().lines();
    for old in before.trim_end().lines() {
        let new = new_lines.next();
        if new == Some(old) {
            continue;
        }
        match (lines.iter().position(|line| *line == old), new) {
            (Some(index), Some(new)) => lines[index] = new,
            (Some(index), None) => _ = lines.remove(index),
            (None, _) => {}
        }
    }
    // At the top, since the last line may be unfinished and would swallow them.
    lines.splice(..0, new_lines);
    lines.join("\n") + if edited.ends_with('\n') { "\n" } else { "" }
}
