//! What a column's heading says of its numbers, in English, Spanish, Portuguese, Italian, French and German.

use super::words::{AGE, CASES, DATE, DAY, HOUR, MONTH, WEEK, YEAR, words};
use crate::text::is_among;

/// Cases, in the plural.
const MANY: &str = "cases casos casi falle faelle fallzahl fallzahlen gevallen infections infecciones infeccoes \
    contagios contagi neuinfektionen neuerkrankungen notificaciones notificacoes notifications";
const ONE: &str = "case caso cas fall patient paciente paziente person persona pessoa subject sujeto participant \
    participante notificacion notificacao notific muestra amostra sample";
/// A count of these has the same name as the mark that a case is one of them.
const OUTCOMES: &str = "confirmed confirmados confirmadas confermati infected infectados positives positivos positivi \
    deaths dead died deceased muertes muertos fallecidos defunciones decesos obitos mortes deceduti decessi morti \
    deces todesfalle recovered recuperados curados guariti hospitalized hospitalised hospitalizados hospitalizaciones \
    internados internacoes admissions ingresos sospechosos suspeitos suspected notificados enfermos doentes pacientes \
    patients personas pessoas people incidence incidencia nuevos novos nuovi acumulado acumulados cumulative";
const QUANTITY: &str = "count counts cantidad cant conteo recuento quantidade qtd qtde contagem anzahl aantal freq \
    frequency frecuencia frequencia total totale totales value valor";
const NUMBER: &str = "n no nº nr nro nu num numero number nummer nombre nb";
const IDENTIFIER: &str = "id ids identifier identificador identificacion cod code codigo codice cve clave folio fips \
    ubigeo ibge ine divipola zip postcode cep dni cedula cpf rut nif uid uuid consecutivo correlativo serial objectid \
    fid codmun codmunres geocode geocodigo";
/// These name a row or its group when they stand alone, but `total_region` is a count.
const LABELS: &str = "row fila linha record registro item orden ordem order seq rank unnamed bulletin boletin boletim \
    bollettino informe report reporte sitrep comunicado region regiao regione provincia province state estado entidad \
    uf departamento municipio municipality county district distrito comuna zona zone barrio bairro localidad phone \
    telefono telefone";
/// These do so whatever follows them.
const KINDS: &str = "sex sexo gender genero sesso sexe geschlecht tipo type tp cs clasificacion classificacao classi \
    classification categoria category grupo group etnia raca race status outcome evolucao";
/// Things that are measured, or that describe a place, and are not counted case by case.
const MEASURES: &str = "population poblacion populacao popolazione index indice lat latitude latitud lon lng long \
    longitude longitud peso weight wt talla altura height imc bmi temp temperature temperatura ct dosis doses dose \
    duration duracion duracao delay estancia";
const JOINTS: &str = "de del do da of the di der";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    Cases,
    /// Such as `deaths` or `total`: a count, unless the rows are people.
    Count,
    /// Such as `Caso` or `N`: a count or a running number, as its values show.
    Number,
    /// That of a case or a patient.
    PersonalId,
    Code,
    Age,
    /// A population, a weight or a length of time.
    Measure,
    Unknown,
}

impl Heading {
    pub fn of(name: &str) -> Self {
        let mut words = words(name);
        words.retain(|word| !is_among(word, JOINTS));
        let is_in = |word: &str, lists: &[&str]| lists.iter().any(|list| is_among(word, list));
        let any = |lists: &[&str]| words.iter().any(|word| is_in(word, lists));
        let only = |lists: &[&str]| !words.is_empty() && words.iter().all(|word| is_in(word, lists));
        let begins =
            |lists: &[&str]| words.iter().find(|word| !is_among(word, NUMBER)).is_some_and(|word| is_in(word, lists));
        let is_joined =
            |word: &String| word.strip_prefix("id").or(word.strip_suffix("id")).is_some_and(|rest| is_among(rest, ONE));
        let (is_identifier, times) = (any(&[IDENTIFIER]), [YEAR, MONTH, WEEK, DAY, HOUR, DATE]);
        // The cases of one group are headed as in `age 0-4` or `type A`.
        let names_group =
            name.contains(|c: char| c.is_ascii_digit()) || words.last().is_some_and(|word| is_among(word, "a b c"));
        match () {
            _ if begins(&[AGE]) && !names_group => Self::Age,
            _ if any(&[MANY]) && is_identifier => Self::Number,
            _ if any(&[MANY]) => Self::Cases,
            _ if (is_identifier && any(&[ONE])) || words.iter().any(is_joined) => Self::PersonalId,
            _ if is_identifier || name == "#" => Self::Code,
            _ if any(&[ONE]) && any(&[QUANTITY]) && !any(&times) => Self::Cases,
            _ if only(&[ONE, NUMBER]) => Self::Number,
            _ if only(&[LABELS, NUMBER]) || (begins(&[KINDS]) && !names_group && !any(&[OUTCOMES, QUANTITY])) => {
                Self::Code
            }
            _ if only(&[QUANTITY, NUMBER]) || (any(&[OUTCOMES]) && !begins(&times)) => Self::Count,
            _ if any(&[AGE]) && !names_group => Self::Age,
            _ if (any(&times) || any(&[MEASURES])) && !any(&[CASES]) => Self::Measure,
            _ => Self::Unknown,
        }
    }
}
