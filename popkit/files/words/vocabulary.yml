# The words that the reader knows, in English, Spanish, Portuguese and French.
# Each list is separated by "|" and holds regular expressions. They are matched as whole words
# against text in lower case, without accents or punctuation. The longest match wins.

# What a column of labels holds.
roles:
  age: >-
    ages?|age ?(groups?|grp|class|range|band)|edad(es)?|idades?|alter(sjahre|sgruppen?)?|etari[ao]s?|etareos?|quinquenal(es)?|
    (five|5)-? ?years?( age)? (groups?|bands?|intervals?)|(grupos|groupes|faixas) de (5|cinco|cinq) ano?s
  sex: sex|gender|sexo|genero|sexe|sexos|sexes|geschlecht
  year: year|yr|time|time period|reference year|year s|ano|anio|anho|annees?|gestion
  period: periods?|periodos?|periodes?|quinquenios?
  date: date|reference date( as of 1 july)?|ref date|fecha
  parity: parity|paridez|paridad|parite|parturicao
  origin: >-
    origin|origen|origem|origine|previous residence|residencia anterior|procedencia|
    (country|place) of birth|(pais|lugar|departamento) de nacimiento|naturalidade|(pays|lieu) de naissance|
    residencia (habitual )?(hace (5|cinco) anos|(5|cinco) anos (antes|atras))|residence (5|five) years (ago|earlier|before)
  destination: destinations?|destino|(current|present) residence|residencia (actual|atual|habitual)
  parent: parent
  indicator: >-
    indicators?( name)?|indic de|structure name|measure|variable|series( name)?|indicador(es)?|indicateurs?|concept[os]?|variavel
  unit: units?( of measure)?|scalar factor|(unidad(es)?|unidade|unite)( de (medida|mesure))?
  power: power ?code|unit mult(iplier)?
  code: >-
    code|id|cod(igo)?|ubigeo|divipola|cvegeo|
    (cod|cve|clave) ?(de |del )?(dep(to)?|dpto|mun|mpio|ent(idad)?|municipio|prov|reg|com|dist|ibge|dane)
  area code: iso[23]?( alpha)?([ -]code)?|genc|fips|geo id|loc ?id|(location|country|area) ?(code|id)
  # From the widest to the narrowest: of two such columns, the wider is the parent.
  area 1: >-
    country( or area)?( name)?|country area( name)?|region subregion country or area|location|geo|
    geopolitical entity( reporting)?|pais(es)?|pays
  area 2: regions?|region(es)?|regiao|regioes|comunidad autonoma
  area 3: >-
    departments?|provinces?|(federal )?states?|departamentos?|depto|provincias?|estados?|entidad( federativa)?|
    nom ent|uf|unidade da federacao|departements?
  area 4: >-
    municipality|municipalities|nom mun|county|municipios?|canton(es)?|comunas?|concelhos?|communes?
  area 5: districts?|distritos?|parroquias?|corregimientos?|localidad(es)?|freguesias?
  area 6: areas?|area name|name|nombre|nome?|dpnom|place|territory|territorio|territoire|lugar|zonas?|zone|ambito

# What a column of numbers holds. Each name is also understood as it stands.
measures:
  population: >-
    populations?|pop|persons?|people|inhabitants|poblacion|pob|personas|habitantes|populacao|pessoas|
    personnes|habitants|pobtot
  exposure: >-
    exposures?( to risk)?|person-? ?years( of exposure)?|population at risk|exposicion|expuestos|
    anos-? ?persona|poblacion (expuesta|media)|exposicao|pessoas-? ?anos?|exposition|
    personnes-? ?annees
  deaths: deaths?|defunciones( generales)?|muertes|fallecidos|deceased|fallecimientos|obitos|mortes|deces
  mx: >-
    (central |age-? ?specific )?(death|mortality) ?rates?|asdr|asmr|
    tasas? (centrale?s? |especificas? )?de mortalidad|
    taxas? (centra(l|is) |especificas? )?de mortalidade|taux (central )?de mortalite
  qx: >-
    probabilit(y|ies) of (dying|death)|probdeath|probabilidad(es)? de (morir|muerte)|
    probabilidades? de (morte|morrer)|quotients?( de mortalite)?|probabilites? de deces
  lx: survivors|number left alive|sobrevivientes|supervivientes|sobreviventes|survivants
  Lx: >-
    person-? ?years lived|pylived|(poblacion|populacao) estacionaria|anos( persona)? vividos|
    tiempo vivido|annees vecues
  e0: >-
    life expectancy|expectation of life|lifexp|eo|evn?|esperanzas? de vida|expectativa de vida|
    esperanca de vida|esperance de vie
  imr: >-
    infant (mortality( rates?)?|death rates?)|mortality rate infant|tmi|(tasas? de )?mortalidad infantil|
    (taxas? de )?mortalidade infantil|(taux de )?mortalite infantile
  q5: >-
    5q0|u5mr|mortality rate under-5|under-? ?(age )?(five|5) mortality( rates?)?|probability of dying before age 5|
    probabilidad de morir antes de los 5( anos)?|
    (tasas? de )?mortalidad (en la ninez|(de|en) menores de (5|cinco)( anos)?)|
    (taxas? de )?mortalidade na infancia|mortalite (infanto-? ?juvenile|des moins de (5|cinq) ans)
  asfr: >-
    (age-? ?specific )?(fertility|birth) rates?|(age-? ?specific )?fertility|fx|tef|tefe|
    (tasas? (especificas? )?de )?fecundidad|(taxas? (especificas? )?de )?fecundidade|
    (taux (specifiques? )?de )?fecondite
  tfr: >-
    total fertility( rates?( 15-49)?)?|fertility rate total|totferrt|tgf|tft|isf|icf|(tasas? )?(global(es)?|total) de fecundidad|
    (taxas? de )?fecundidade total|indice (sintetico|synthetique) de fecundi(dad|dade)|
    indi(ce|cateur) (synthetique|conjoncturel) de fecondite
  births: (live )?births|nacimientos|nacidos vivos|nascimentos|nascidos vivos|naissances( vivantes)?
  relative_fertility: >-
    relative fertility|fecundidade? relativa|fecondite relative|
    (fecundidad diferencial|diferencial de( la)? fecundidad)
  children_ever_born: >-
    children( ever)? born( alive)?|ceb|hnv|hij[oa]s( e hijas)? (nacid[oa]s viv[oa]s|tenid[oa]s)|
    filh[oa]s (tidos )?nascid[oa]s viv[oa]s|filhos tidos|enfants nes vivants
  births_last_year: >-
    births (in )?(the )?(last|past|previous) (year|12 months)|bly|
    hnvua|(nacimientos|(hijos )?nacidos( vivos)?) (en |del |durante )?(el |los )?(ultimos? (ano|12 meses)|ano anterior)|
    (nascimentos|(filhos )?nascidos( vivos)?) (no|nos|do) ultimos? (ano|12 meses)|
    filhos tidos nascidos vivos no periodo de referencia|
    naissances (des|de la|de l) (12 derniers mois|derniere annee|annee (derniere|precedente))
  children_dead: >-
    children (dead|deceased|who (have )?died)|dead children|hf|hij[oa]s (fallecid|muert)[oa]s|
    filh[oa]s (mort|falecid)[oa]s|enfants (decedes|morts)
  children_surviving: >-
    children (surviving|alive|living)|(surviving|living) children|hs|
    hij[oa]s (sobrevivientes|(actualmente )?viv[oa]s)|filh[oa]s (sobreviventes|(tidos que estavam )?viv[oa]s)|
    enfants (survivants|vivants|en vie)
  mother_alive: >-
    mothers? (is )?(still )?(alive|living|surviving)|(living|surviving) mothers?|
    (con )?(la )?(madres?|maes?) (esta )?(vivas?|vive|sobrevivientes?)|meres? (en vie|vivantes?)|
    no huerfan[oa]s de madre
  mother_dead: >-
    mothers? (is |has )?(dead|deceased|died)|(dead|deceased) mothers?|maternal orphans|
    (con )?(la )?(madres?|maes?) (esta )?(muertas?|fallecidas?|mortas?|falecidas?|no vive)|
    meres? (decedees?|mortes?)|huerfan[oa]s de madre|orfaos de mae|orphelins de mere
  father_alive: >-
    fathers? (is )?(still )?(alive|living|surviving)|(living|surviving) fathers?|
    (con )?(el )?(padres?|pai) (esta )?(vivos?|vive|sobrevivientes?)|peres? (en vie|vivants?)|
    no huerfan[oa]s de padre
  father_dead: >-
    fathers? (is |has )?(dead|deceased|died)|(dead|deceased) fathers?|paternal orphans|
    (con )?(el )?(padres?|pai) (esta )?(muertos?|fallecidos?|morto|falecido|no vive)|
    peres? (decedes?|morts?)|huerfan[oa]s de padre|orfaos de pai|orphelins de pere
  net_migrants: >-
    net (number of )?migra(nts|tions?)|migration|migrants|saldos?( neto)? migratorios?( netos?)?|saldo( neto)?|
    migracion( neta)?|migrantes( netos| liquidos)?|migracao( liquida)?|solde migratoire|
    migration nette
  migrants: >-
    (im|e|in|i|out-? ?)migra(nts|ntes|tions?|cion(es)?|cao|coes)|moves|movers|traslados
  rate: (out-? ?|e)migration rates?|rates? of moving|tasas? de emigracion|taxas? de emigracao
  net_migration_rate: >-
    (net )?migration rates?|tasas? (neta )?de migracion( neta)?|
    taxas? (liquida )?de migracao( liquida)?|taux (net )?de migration( nette)?
  srb: >-
    sex ratio at birth( (males?|boys)( births)? per (female|girl)s?( births?)?)?|
    (indice|relacion|razon) de (masculinidad|sexos?) (al nac(er|imiento)|de los nacimientos)
  mean_age_childbearing: >-
    mac|(mean|average) age (of|at) (childbearing|childbirth|motherhood)|
    age moyen (a l accouchement|a la maternite)|edad (media|promedio) (de|a) la (fecundidad|maternidad|madre)
  q45: >-
    45q15|q1560|adult mortality( rates?)?|mortalidad adulta|
    (probability of dying|mortality) between (ages? )?15 and 60|
    probabilidad de morir entre 15 y 60
  urban_share: >-
    (per ?cent(age)?|proportion|share|%) urban|urban (share|proportion|%)|
    (porcentaje|proporcion|%)( de)?( poblacion)? urban[oa]|(grado|tasa) de urbanizacion|(poblacion urbana|urban population) %|
    (grau|taxa) de urbanizacao|taux d urbanisation
  growth_rate: >-
    (population )?growth rates?|rate of population change|tasas? (anual )?de crecimiento|taxas? de crescimento|
    taux (de croissance|d accroissement)
  headship_rate: >-
    (household )?headship( rates?)?|household representative rates?|
    (tasas? (especificas? )?de )?jefatura( de(l| los)? hogar(es)?)?|
    (taxas? de )?chefia( de domicilios?)?|taux de chefs? de menages?
  institutional_share: >-
    (share |proportion )?(living )?in (institutions|group quarters)|institutional( share| population)?|
    ((poblacion|proporcion) )?en (viviendas|hogares) colectiv[oa]s|poblacion institucional|
    em domicilios coletivos
  participation_rate: >-
    (labou?r force )?participation( rates?)?|(economic )?activity rates?|lfpr|
    tasas? (especificas? |netas? |global |refinadas? )?de (participacion|actividad)( laboral| economica)?|
    participacion (laboral|economica)|taxas? de (participacao|atividade)|taux d activite
  attendance_rate: >-
    (school )?attendance( rates?)?|(net |gross |school )?enroll?ment (rates?|ratios?)|
    tasas? (especificas? |netas? |brutas? )?de (asistencia( escolar)?|escolari(zacion|dad)|matricula(cion)?)|
    asistencia( escolar)?|taxas? (liquidas? |brutas? )?de (escolarizacao|frequencia( escolar)?)|
    taux (net |brut )?de (scolarisation|frequentation( scolaire)?)
  omission: omissions?( rate)?|undercount|(tasa de |porcentaje de )?omision|subenumeracion|omissao
  share: shares?|distribution|distribucion|distribuicao|repartition|estructura|estrutura|proporcion|proportion
  median: median|mediana|mediane
  lower: (lower( bound| limit)?|(limite )?inferior|borne inferieure)( \d\d( %)?)?
  upper: (upper( bound| limit)?|(limite )?superior|borne superieure)( \d\d( %)?)?
  other: >-
    crude \w+ rates?|general fertility rate|tasas? (brutas?|netas?|general) de \w+|taxas? brutas? de \w+|
    taux (brut|global) de \w+|(mean|median|average) age|edad (media|mediana|promedio)|
    idade (media|mediana)|age (moyen|median)|tbr|tnr|grr|nrr|gfr|tfg|
    tbn|tbm|(infant|fetal|maternal|neonatal|under-? ?(five|5)) ?deaths?|still ?births|
    (defunciones|muertes|obitos|deces) (infanti\w+|feta\w+|matern\w+|neonat\w+|de menores)|
    (hij|filh)[oa]s (tidos )?nas?cid[oa]s m[ou]e?rt[oa]s|mujeres (con|sin) hijos|mulheres que tiveram filhos|
    (tasas? de )?crecimiento (natural|vegetativo)|taxas? de crescimento (natural|vegetativo)|
    women with(out)? children|healthy life expectancy|esperanza de vida saludable|
    year of birth|birth year|ano de nas?cimi?ento|annee de naissance|cohorte?

# What a measure is called in a table of another kind.
stand_ins:
  mortality: {population: exposure, e0: ex}
  fertility: {population: women, female: women, exposure: women, births_last_year: births}
  births: {births_last_year: births}
  children: {population: women, female: women, births: births_last_year, lx: children_surviving,
    deaths: children_dead}
  parities: {population: women, female: women, children_ever_born: parity}
  migration_pattern: {population: share}
  origins: {net_migrants: population}
  moves: {net_migrants: migrants, population: migrants, net_migration_rate: rate}

# What the numbers are when nothing names them; then, if they are called rates.
usual:
  population: [population]
  forecast: [population]
  origins: [population]
  moves: [migrants, rate]
  parities: [women]
  births: [births]
  deaths: [deaths]
  fertility: [asfr, asfr]
  mortality: [null, mx]
  migration: [net_migrants, net_migration_rate]
  migration_pattern: [share, share]
  omission: [omission, omission]
  headship: [headship_rate, headship_rate]
  participation: [participation_rate, participation_rate]
  attendance: [attendance_rate, attendance_rate]

units:
  per_100000: (per|por( cada)?|pour|x) (100000|cien mil|cem mil)( \w+)?
  per_10000: (naissances )?(per|por( cada)?|pour) 10000( \w+)?
  per_1000: >-
    ‰|0 00|((live )?births (?=per ))?(per|por( cada)?|pour) (1000|(one |a )?thous(and)?|thsd|mil|mille)
    ( (live births|nacidos vivos|nascidos vivos|women|mujeres|mulheres|femmes|population|habitantes))?
  per_cent: >-
    %|per ?cent(ages?)?|pct|pc|porcentajes?|porcentual|por cien(to)?|por cento|(per|por)centage[mn]s?|
    percentual|pour ?cent(ages?)?|(per|por|pour) 100( (women|mujeres|femmes))?
  hundreds: hundreds|cientos|centenas|centaines
  thousands: >-
    thousands?|thous|thsd|mhab|miles|millares|milhares|milliers|mil|000s?|
    ths( per)?|(x ?|in |en )1000s?|1000s|1000 (persons|personas|pessoas|personnes)
  ten_thousands: ten-thousands
  lakhs: lakhs
  millions: millions|millones|milhoes
  rate: rates?|tasas?|taxas?|taux

sexes:
  male: males?|men|man|boys|hombres?|varon(es)?|masculin[oae]?s?|masc|hom|pobmas|homens|homem|hommes?|mannlich|manner
  female: females?|women|woman|girls|mujer(es)?|fem[ei]nin[oae]?s?|fem|muj|pobfem|mulher(es)?|femmes?|weiblich|frauen
  both: >-
    both( sexes)?( combined)?|all sexes|ambos( (los |os )?sexos)?|(les )?deux sexes|sexes reunis|
    total[ -](both sexes|ambos sexos|gender|sex)|ambos|\dx\d+ total

# "m" is male beside "f", and female beside "h" or "v".
initials: {f: female, h: male, v: male, w: female, m: m, t: both, b: both}

# Words that name no measure when they are part of a name: Upper East, Médio Tejo.
in_names: upper|lower|superior|inferior|mediana|medi[oa]|moyen(ne)?

# Words in which the titles of one area's tables may differ.
in_titles: >-
  (estima|proyec|projec|encuesta|intercensal|conteo|survey|revis|prelimin|definitiv)\w*|
  (primer|segund|tercer|cuart|quint|sext|septim|octav|noven|decim|undecim)[oa]?|
  january|april|july|october|december|enero|abril|junio|julio|diciembre

# Over the sexes of a table of migrants, these are no areas.
flows: arrivals|departures|entradas|salidas|saidas|entrees|sorties|(in|out)flows?

zones: urban[oa]?s?|urbaine?|rural(es?)?

words:
  total: >-
    totals?|totales|all|all ages|tod[oa]s( (las|as) (edades|idades))?|tous( (les )?ages)?|ensemble|
    total (del |do |du )?(pais|pays|general|geral|nacional)|grand total|sub-? ?total|suma?|soma|
    resumen|resumo|resume|summary|insgesamt
  unknown: >-
    unknown|unk|not (stated|specified|reported|known|declared)|unspecified|ns( nr)?|n[ds]|n [des]|
    ignorad[oa]s?|ignorada|se ignora|desconocid[oa]s?|desconhecid[oa]s?|no sabe|sin (dato|informacion|especificar|declarar)s?|
    (no|nao) (especificad|indicad|declarad|informad|determinad)[oa]s?|sem declaracao|inconnue?s?|
    non (declare|precise|determine)e?s?|indetermine|indeterminad[oa]|99[89]
  value: >-
    (obs |observation )?values?|counts?|number|frequency|valor(es)?|casos|cantidad|numero|frecuencia|
    abs(olutos?)?|quantidade|valeurs?|effectifs?
  # A column that was worked out from the others.
  derived: >-
    ratio|index|factor|dens(ity)?|change|difference|increase|cumulat\w+|error|footnotes?|flags?|indice|razon|
    relacion|densidad|variacion|diferencia|incremento|acumulad[oa]s?|masculinidade?|razao|densidade|
    variacao|rapport|masculinite|densite|cumule|relativ[oae]s?
  average: average|mean|promedio|medi[oa]|moyen(ne)?
  scenario: high|medium|low|constant|recommended|recomendad[ao]|alt[ao]|baj[ao]|baix[ao]|constante
  variant: variants?|scenarios?|variantes?|hipotesis|hipotese|escenarios?|cenarios?
  annual: >-
    ((figures|data) are )?annual averages|((cifras|datos) son )?promedios anuales|
    annual(ly)?|yearly|(per|a) year|anual(es)?|anuais|(por|al|ao) ano|annuel(le)?s?|par an
  # Words that add nothing to a header.
  filler: >-
    of|the|by|in|at|and|for|as|per|de|del|la|las|el|los|en|por|al|y|segun|da|do|das|dos|em|e|ao|par|
    du|des|le|les|l|d|et|au|a|x|n|no|years?|anos?|ans|groups?|grupos?|groupes?|faixas?|tranches?|
    tramos?|rangos?|classes?|single|simples?|five-? ?year|completed|cumplidos|revolus?|exact[ao]?|
    mothers?|madres?|mae|meres?|s|birth|nacer|nacimiento|nascer|naissance|census|censo|censad[ao]|censal|
    recensement|resident[e]?|mid-? ?year|estimated?|estimad[ao]|labels|codes|residence|residencia|
    ocurrencia|ocorrencia|registro|habitual|usual|administrative|
    cifras|datos|dados|figures|expresad[ao]s|separa(dor de|n)?( los)? mil(es|lares)|
    (nearest|square) (thousands?|miles)|(table|cuadro|tabla|tabela|quadro|tableau)( n[o]?)? \d+|
    life tables?|(tabla|tabua|table)s?( abreviadas?| completas?)? de (mortalidade?|mortalite|vida)|
    population division|pop db wpp|file pop|world population prospects|censo (nacional )?de poblacion|
    woman|hijos por mujer|(children|(live )?births) per woman|filhos por mulher|enfants par femme|live births|nacidos vivos
  # The first words of a line that is a note.
  note: >-
    sources?|notes?|footnotes?|footnoteseqid|fuentes?|notas?|fontes?|elaboracion|elaborado por|
    observaci(on|ones)|champ|lecture|special values?|available flags|(procesado con|processado com|processed with) redatam.*|
    procesado con \w+|no aplica|nsa|continu(a|acion|acao|ed)|conclusion|conclusao|suite

# The day that a population is of.
dates:
  mid_year: '\b(30[ -](de )?(0?6|jui?n)|0?1(er|o|st)?[ -](de )?(0?7|jui?l)|june 30|july 1\b|\d{4}-(06-30|07-01)|mid-? ?year|mitad de)'
  other_day: >-
    (0?1(er|o|st)?|31) (de )?(jan|ene|d[ei][cz])[a-z]*|(january 1|december 31)(st)?|demo pjan\w*|
    (principios?|inicio|comienzo|fin|final) de(l| cada)? ano|(beginning|start|end) of( the)? year|
    (at|on|as of|al|au|em) (\d\d?(er|o|st|th)? (de )?)(jan|ene|fe[bv]|mar|a[pbv]r|ma[yi]|jui?[nl]|a[ug][go]|aou|se[pt]|o[cu]t|nov|d[ei][cz])[a-z]*
  of_issue: releas|publi|updat|modif|actualiz|atualiz|mis a jour|extract|consult|download

ages:
  # Dropped from a label before it is read.
  around: >-
    ages?|aged|old|of|years?|yrs?|from|de|del|entre|edad|idade|anos?|ans?|cumplidos|grupo|hijos?|
    filhos?|enfants?|child(ren)?|jahr(en?)?|>>
  to: to|a|al|ate|y|e|et|and
  over: >-
    \+|plus|(and|or|&) (over|more|older|above|up|\+)|over|[yoe] (mas|mais|mayor(es)?|\+)|ou (mais|plus|\+)|et (plus|\+)|
    en adelante|ymas|und (mehr|alter)
  above: over|more than|mas|mais|plus|mayores|>
  under: under|unter|less than|below|menor(es)?|menos|moins( d)?|<
  at_most: (and|or) (under|less|younger)|[yo] menos|ou (menos|moins)|et moins|-
  numbers: {one: 1, un: 1, uno: 1, um: 1, dos: 2, tres: 3, cuatro: 4, cinco: 5, seis: 6, siete: 7,
    ocho: 8, nueve: 9, diez: 10}
  nil: none|childless|ningun[oa]?|nenhum|aucun|sin|sem|sans|no ha tenido
  months: jan|ene, fe[bv], mar, a[pbv]r, ma[yi], jun|juin, jul|juil, a[ug][go]|aou, se[pt], o[cu]t, nov, d[ei][cz]

# Codes of the public databases, as the words they stand for: pairs of pattern and replacement.
codes:
  - ['^y lt ?(\d+)$', 'under \1']
  - ['^y ge ?(\d+)$', '\1+']
  - ['^y (open)$|^open-? ?ended age class$', 'open']
  - ['^y(\d)', '\1']
  - ['^(t )?pop ?(male|female|total)(1july)?$', '\2 population thousands']
  - ['^tpopulation(male|female)?1july$', '\1 population thousands']
  - ['^lex(male|female)?$', '\1 e0']
  - ['^p (\d+)(a\d+|ymas) f$', 'female population \1\2']
  - ['^p (\d+)(a\d+|ymas) m$', 'male population \1\2']
  - ['^p (\d+)(a\d+|ymas)$', 'population \1\2']
  - ['(mortality( rate)?) (infant deaths|deaths under age 5) per', '\1 per']
  - ['^(?:a|x|y|yr|ano|year) ?(\d{4})$', '\1']
  - ['^popestimate(\d{4})$', 'population \1']
  - ['-jahrige$', '']
  - ['(^|population |sex |unit |in )10000 persons?$', '\1ten-thousands']
  - ['\b(tod[oa]s|all) (?:(l?[oa]s) )?(sant[oa]s|saints)\b', '\1\2\3']  # a place, and no total
  - ['^in (1st|first) year$', '0']
  - ['(at birth|al nacer) (males?|boys|hombres|varones)( births)? (per|por( cada)?) 100 .*', '\1 per 100']
  - ['entre (los )?15 y (los )?60( anos)?', 'entre 15 y 60']
  - ['^mpop$', 'male population']
  - ['^fpop$', 'female population']
  - ['^mpop(\d+) ?(\d*)$', 'male population \1-\2']
  - ['^fpop(\d+) ?(\d*)$', 'female population \1-\2']
  - ['^pop(\d{1,3}) ?(\d{0,2})$', 'pop \1-\2']
  - ['^asfr(\d\d) (\d\d)$', 'asfr \1-\2 per 1000']
  - ['(population|pop) (\d+)-$', '\1 \2+']
  - ['^(\d{4}) yr\1$', '\1']
  - ['^(e0|imr) m$', 'male \1']
  - ['^(e0|imr) f$', 'female \1']

# Downloads whose headers leave something unsaid. Each is known by the headers that it `has`.
downloads:
  WHO Global Health Observatory:
    has: [spatialdimvaluecode, factvaluenumeric]
    headers: {factvaluenumeric: value, value: rounded, spatialdimvaluecode: area code,
      parentlocation: parent, period: year}
  World Population Prospects:
    has: [locid, variant]
    headers:
      asfr: asfr per 1000
      q5: q5 per 1000
      births: births thousands
      deaths: deaths thousands
      deathsmale: ignore
      deathsfemale: ignore
      netmigrations: net migrants thousands
      popgrowthrate: growth rate per cent
      growthrate: growth rate per cent
  US Census Bureau International Database:
    has: [genc]
    headers: {group: age, growth rate: growth rate per cent, annual growth rate: growth rate per cent}
  US Census Bureau International Database (GEO_ID):
    has: [yr, geo id]
    headers: {gr: growth rate per cent, nim: net migrants, mr0 4: q5 per 1000}
