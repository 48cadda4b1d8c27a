## What is said about a run, a link or a file.

label-note = note
number = { $value }
about-power-of-ten = about 10{ $exponent }

run-blow-up = `{ $name }` grows without bound, and the run stops at t = { $time }. Look for a gain that no loss keeps in check, or for a wrong sign.
run-too-abrupt = `{ $name }` changes too abruptly to follow at t = { $time }, so the run stops there. Look for a denominator that reaches zero.
run-undefined = The equation of `{ $name }` has no value at t = { $time }, so the run stops there: { $reason }.
run-undefined-event = An event at t = { $time } gives a value that is not a finite number, so the run stops there.
run-chatter = At t = { $time } the model's conditions switch back and forth without time passing, so the run stops there. A smooth transition in place of an `if` avoids this.
run-over-budget = The run needs more steps than its budget allows, and stops at t = { $time }. Shorten the time span, or slow the fastest oscillation.
run-reached-zero = `{ $name }` runs out at t = { $time }: it reaches exactly zero.
run-sliding = From t = { $time } a condition pushes the run back from both sides, so it follows the threshold with a mixture of the two cases.
run-events-collide = At t = { $time } two events set the same name. They are applied in the order of their lines.
run-event-before-start = An event at t = { $time } comes before the start of the run, and is skipped.
run-negative = `{ $name }` goes below zero at t = { $time }, because the term `{ $term }` keeps draining it when it is empty. From there on the curves describe no real population.
run-starts-negative = `{ $name }` starts below zero, so the curves describe no real population.
run-jumps-negative = `{ $name }` jumps below zero at t = { $time }: more is taken from it than it holds. From there on the curves describe no real population.
run-trough-people = The infected fall to { $level } near t = { $time }, fewer than one person, and then come back. A real outbreak would have ended there.
run-trough-share = The infected fall to { $level } of the population near t = { $time }, and then come back. That is less than one person in ten million, so a real outbreak would probably have ended there.
run-sensitive = From about t = { $time }, two accurate solutions disagree on `{ $name }`, so do not rely on the numbers beyond that time. The cause may be chaos, a very brief pulse, or a small difference of large numbers.

undefined-division = it divides by `{ $divisor }`, which is zero
undefined-root = `{ $term }` has no value once `{ $base }` is negative
undefined-logarithm = it takes the logarithm of `{ $argument }`, which is not positive
undefined-other = `{ $term }` is not a finite number

series-has-gaps = `{ $name }` has no finite value at t = { $time }. Look for a division by zero in its definition.
series-undefined = `{ $name }` has no finite value at t = { $time }: { $reason }.
series-unknown = The model has nothing named `{ $name }` to plot.
event-time-undefined = The time of an event is not a finite number.
event-period = An event repeats every { $period }, but the period must be above zero.

limit-events = The run has more than the limit of { $count } events. Lengthen their period or shorten the time span.
limit-steps = The run goes past the limit of { $count } steps, or past t = 10¹⁵. Shorten the time span.
limit-rows = A table of this model takes from 2 to { $most } rows.
limit-pins = The limit is { $count } pinned runs.
limit-link = This link or scenario holds more than the limit of { $megabytes } MB.
limit-setting = A setting is longer than the limit of { $kilobytes } kB.

model-has-error = The model has an error. { $place }: { $error }
value-unreadable = `{ $name }`: { $reason }
catalogue-unknown = The catalogue has no model named `{ $name }`.
catalogue-misspelt = The catalogue has no model named `{ $name }`. Did you mean `{ $similar }`?
link-damaged = This link is damaged: part of it is missing or has been changed, as happens when a long link is cut short. Ask for it again, whole.
link-from-later-release = This link was made by a later release of Umbral. Reload the page or update the program to open it.
link-needs-model = A link must name one model, as in `#model=sir&beta=0.002`.
link-bad-setting = The link sets `{ $name }` to `{ $value }`, which is not one of its values.
engine-mismatch = The page and its engine are from different releases. Reload the page.

file-unreadable = Cannot read `{ $path }`: { $reason }.
file-not-text = `{ $path }` is not a text file. A model is plain text.
output-failed = Cannot write the output: { $reason }.
set-form = `--set { $text }` needs a value, as in `--set beta=0.2`.

family-classic = Classic models
family-control = Vaccination and control
family-seasonal = Seasons
family-vector = Mosquito-borne disease
family-relapse = Relapse and bistability
family-sis = No immunity (SIS)
family-structured = Groups and places
family-growth = Outbreak curves
family-linear = Linear systems
run-overdrawn = At t = { $time } more people would leave `{ $name }` than it has, so the run stops there.
