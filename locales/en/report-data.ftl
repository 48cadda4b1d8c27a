# Files
limit-data-rows = A data file may have up to { $most } rows.
limit-data-columns = A data file may have up to { $most } columns.
limit-data-cells = A table may have up to { $most } cells, blank ones included.
limit-summed-cells = A series may be made of up to { $most } cells. Choose fewer rows.
limit-unpacked = A workbook may unpack to { $ratio } times its size, and to { $megabytes } MB at most. Save the sheet as CSV.
limit-series = A series can be fitted with up to { $most } points.
data-empty = The file is empty.
data-not-text = The file is neither text nor an xlsx workbook.
data-markup = The file is HTML, XML or JSON, not a table. If it opens in a spreadsheet, save it from there as xlsx or CSV.
data-other-spreadsheet = The file is an xls or ods spreadsheet, or has a password. Save it as xlsx or CSV, without one.
data-workbook-damaged = The file is not an xlsx workbook that can be read ({ $reason }). If it is an archive, unpack it first.
data-no-sheets = The file is text, so it has no sheet `{ $name }`.
data-sheet-unknown = There is no sheet `{ $name }`. The sheets are: { $known }.
data-sheet-chosen = The sheet `{ $name }` was read, of these: { $known }.
data-open-quote = A quotation mark on line { $line } is never closed, and swallows the rows after it.
data-no-numbers = No table of numbers was found in the file.
data-extra-cells = Line { $line } has more cells than the header. A number with a comma in it needs quotation marks.
data-damaged = The data of this scenario are damaged.
data-remedy = { $reason } Use `{ $option }`.
where-form = Write `--where COLUMN=VALUE`, not `{ $text }`.

# Columns and rows
data-column-unknown = There is no column `{ $name }` to use here. These could be: { $known }.
data-row-unknown = The dates run across, and no row is labelled `{ $name }`. The labels are: { $known }.
data-value-unknown = No row has `{ $value }` in the column `{ $name }`. It has: { $known }.
data-filters-exclude = No row meets all the filters.
data-series-chosen = The column `{ $name }` was read, of these: { $known }.
data-rows-counted = No column of counts was found, so each row is counted as one case.
data-no-values = The series has no values.
data-summed = Rows with the same time were added up, as many as { $most }.
data-total-used = The rows `{ $label }` are the sum of others, and were used in their place.
data-copied-row = Line { $line } repeats an earlier one exactly, and was added to it.
data-partial-sums = At { $count ->
        [1] one time
       *[other] { $count } times
    } some of the rows are blank, so the sum may be too low.

# Times
data-no-time = No column of times was found, so the rows are taken to be one unit of time apart.
data-order-ambiguous = The date `{ $cell }` can be read in more than one order, and no other date settles it. Say which is meant.
data-order-refuted = `{ $cell }` is not a date in the order that was chosen.
data-order-mixed = The dates are in two orders: `{ $first }` has the month first, and `{ $second }` the day.
data-year-missing = The date `{ $cell }` has no year. Give that of the first date.
data-weeks = Each week is dated by its first day, { $kind ->
        [iso] Monday (ISO weeks)
       *[epi] Sunday (epidemiological weeks)
    }.
data-weeks-wrap = The weeks start again { $count ->
        [1] once
       *[other] { $count } times
    }, which is taken as a new year; they are numbered straight on.
data-undated-rows = { $count ->
        [1] One row has a number but no time that can be read, and is
       *[other] { $count } rows have a number but no time that can be read, and are
    } left out: see `{ $cell }` on line { $line }.
data-undated-columns = { $count ->
        [1] One column has no time that can be read, and is
       *[other] { $count } columns have no time that can be read, and are
    } left out: see `{ $cell }`.
data-label-unreadable = `{ $text }` is not a time of these data. Write it as `{ $example }`.
data-gaps = The times have { $count ->
        [1] a gap, after
       *[other] { $count } gaps, the first after
    } { $label }. A gap is not read as zeros.

# Numbers
data-number-ambiguous = `{ $cell }` could have a decimal mark or a thousands separator, and no other number settles it. Say which the decimal mark is.
data-marks-mixed = The numbers have two decimal marks, as in `{ $first }` and `{ $second }`.
data-mark-refuted = The numbers show that their decimal mark is `{ $mark }`, not the one that was chosen.
data-thousands = `{ $cell }` is read as { $value }, since the smaller numbers beside it are whole.
data-mark-elsewhere = `{ $cell }` is read as { $value }, going by the other numbers in the file.
data-dashes = `{ $cell }` stands in { $count ->
        [1] one cell
       *[other] { $count } cells
    }, and is read as { $meaning ->
        [zero] zero
       *[missing] missing, not zero
    }.
data-unreadable = { $count ->
        [1] One cell is not a number, and counts
       *[other] { $count } cells are not numbers, and count
    } as missing: see `{ $cell }` on line { $line }.
data-blanks = { $count ->
        [1] One value is
       *[other] { $count } values are
    } missing, which is not the same as zero.
data-corrections = The count is corrected downward { $count ->
        [1] once, at
       *[other] { $count } times, first at
    } { $label }.
convert-over-gaps = The running total passes over { $count ->
        [1] a gap
       *[other] { $count } gaps
    }, and is too low from there on if cases are missing.
# The preview
series-heading = { $name }: { $count ->
        [1] one value
       *[other] { $count } values
    }, from { $first } to { $last }
preview-fit = Fit this series
preview-add = Add it to the others
preview-sheet = Sheet
preview-time = Time
preview-across = across the top
preview-no-time = the order of the rows
preview-series = Series
preview-all-rows = All rows
preview-count-rows = Count the rows
preview-any = all
preview-choose = Choose…
preview-dates = Dates
preview-numbers = Numbers
preview-weeks = Weeks start on
preview-dashes = A dash or a dot is
preview-year = First year
order-dmy = day/month/year
order-mdy = month/day/year
order-ymd = year/month/day
mark-point = 1,234.5 (decimal point)
mark-comma = 1.234,5 (decimal comma)
weeks-epi = Sunday
weeks-iso = Monday
dashes-missing = missing
dashes-zero = zero
data-summed-over = They differ in `{ $name }`: { $known }. If those overlap, or are unlike things, choose one.
