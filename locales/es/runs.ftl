## Lo que se dice de una simulación, un enlace o un archivo.

label-note = nota
number = { $value }
about-power-of-ten = cerca de 10{ $exponent }

run-blow-up = `{ $name }` crece sin límite, y la simulación se detiene en t = { $time }. Busca una entrada que ninguna salida frene, o un signo equivocado.
run-too-abrupt = `{ $name }` cambia de forma demasiado brusca en t = { $time }, así que la simulación se detiene ahí. Busca un denominador que llegue a cero.
run-undefined = La ecuación de `{ $name }` no tiene valor en t = { $time }, así que la simulación se detiene ahí: { $reason }.
run-undefined-event = Un evento en t = { $time } da un valor que no es un número finito, así que la simulación se detiene ahí.
run-chatter = En t = { $time } las condiciones del modelo cambian una y otra vez sin que avance el tiempo, así que la simulación se detiene ahí. Una transición suave en lugar de un `if` lo evita.
run-over-budget = La simulación necesita más pasos de los permitidos y se detiene en t = { $time }. Acorta el intervalo de tiempo o haz más lenta la oscilación más rápida.
run-reached-zero = `{ $name }` se agota en t = { $time }: llega exactamente a cero.
run-sliding = Desde t = { $time } una condición empuja la solución desde ambos lados, así que esta sigue el umbral con una mezcla de los dos casos.
run-events-collide = En t = { $time } dos eventos cambian el mismo nombre. Se aplican en el orden de sus líneas.
run-event-before-start = Un evento en t = { $time } es anterior al inicio de la simulación, y se omite.
run-negative = `{ $name }` baja de cero en t = { $time }, porque el término `{ $term }` lo sigue vaciando cuando ya no queda nadie. A partir de ahí las curvas no describen una población real.
run-starts-negative = `{ $name }` empieza por debajo de cero, así que las curvas no describen una población real.
run-jumps-negative = `{ $name }` salta por debajo de cero en t = { $time }: se le quita más de lo que tiene. A partir de ahí las curvas no describen una población real.
run-trough-people = Los infectados bajan a { $level } hacia t = { $time }, menos de una persona, y luego repuntan. Un brote real habría terminado ahí.
run-trough-share = Los infectados bajan a { $level } de la población hacia t = { $time }, y luego repuntan. Es menos de una persona por cada diez millones, así que un brote real probablemente habría terminado ahí.
run-sensitive = Desde t ≈ { $time }, dos soluciones precisas discrepan en `{ $name }`, así que no te fíes de los números a partir de ahí. La causa puede ser el caos, un pulso muy breve o una diferencia pequeña entre números grandes.

undefined-division = divide entre `{ $divisor }`, que es cero
undefined-root = `{ $term }` no tiene valor cuando `{ $base }` es negativo
undefined-logarithm = toma el logaritmo de `{ $argument }`, que no es positivo
undefined-other = `{ $term }` no es un número finito

series-has-gaps = `{ $name }` no tiene un valor finito en t = { $time }. Busca una división entre cero en su definición.
series-undefined = `{ $name }` no tiene un valor finito en t = { $time }: { $reason }.
series-unknown = El modelo no tiene nada llamado `{ $name }` que graficar.
event-time-undefined = El momento de un evento no es un número finito.
event-period = Un evento se repite cada { $period }, pero el periodo debe ser mayor que cero.

limit-events = La simulación supera el límite de { $count } eventos. Alarga su periodo o acorta el intervalo de tiempo.
limit-steps = La simulación supera el límite de { $count } pasos, o pasa de t = 10¹⁵. Acorta el intervalo de tiempo.
limit-rows = Una tabla de este modelo admite de 2 a { $most } filas.
limit-pins = El límite es de { $count } simulaciones fijadas.
limit-link = Este enlace o escenario supera el límite de { $megabytes } MB.
limit-setting = Un ajuste supera el límite de { $kilobytes } kB.

model-has-error = El modelo tiene un error. { $place }: { $error }
value-unreadable = `{ $name }`: { $reason }
catalogue-unknown = El catálogo no tiene ningún modelo llamado `{ $name }`.
catalogue-misspelt = El catálogo no tiene ningún modelo llamado `{ $name }`. ¿Querías decir `{ $similar }`?
link-damaged = Este enlace está dañado: le falta una parte o ha sido alterado, como pasa cuando se corta un enlace largo. Pídelo de nuevo, completo.
link-from-later-release = Este enlace se creó con una versión posterior de Umbral. Recarga la página o actualiza el programa para abrirlo.
link-needs-model = Un enlace debe nombrar un solo modelo, como en `#model=sir&beta=0.002`.
link-bad-setting = El enlace da a `{ $name }` el valor `{ $value }`, que no es uno de los admitidos.
engine-mismatch = La página y su motor son de versiones distintas. Recarga la página.

file-unreadable = No se puede leer `{ $path }`: { $reason }.
file-not-text = `{ $path }` no es un archivo de texto. Un modelo es texto sin formato.
output-failed = No se puede escribir la salida: { $reason }.
set-form = `--set { $text }` necesita un valor, como en `--set beta=0.2`.

family-classic = Modelos clásicos
family-control = Vacunación y control
family-seasonal = Estacionalidad
family-vector = Transmisión por mosquitos
family-relapse = Recaída y biestabilidad
family-sis = Sin inmunidad (SIS)
family-structured = Grupos y lugares
family-growth = Curvas de un brote
family-linear = Sistemas lineales
run-overdrawn = En t = { $time } saldrían de `{ $name }` más personas de las que hay, así que la simulación se detiene ahí.
