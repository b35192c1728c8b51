"""The words by which headings and cells are recognised. They are hints: numbers come first."""

import re

FOOTNOTE = r" ?(?:[*†‡]+|[※*]\d?|\((?:[※*]|注)\d?\)|\[\w\])"


def any_case(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


# "Cases by report date" and 報告日別 head counts.
DATE = any_case(r"^(?!.*((?-i:By)|[ _]by[ _]|日別)).*(date|datum|fecha|日付|月日|[表告症認定明]日)")
YEAR = any_case(r"^((iso|mmwr|epi)[ _]?)?(year|yr|jahr|année|a[ñn]n?o|år|vuosi|年|西暦)$")
MONTH = any_case(r"^(month|mon|monat|mois|mes|月)$")
DAY = any_case(r"^(day|date|tag|jour|día|dia|日)$")
WEEK_NAMES = r"week|wk|woche|semaine|semana|settimana|vecka|viikko|uke|uge|tydzień|týden|неделя"
WEEK = any_case(
    r"(?<!current )(?<!this )(?<!last )(?<!previous )week"
    r"|woche|semaine|semana|settimana|veck[ao]|viikko|неделя|[年告]週|週別$"
    rf"|^({WEEK_NAMES}|kw|se|第?[週周](番号|数)?|주차?)$"
)
DAY_NUMBER = any_case(r"^(t|time|days?|day[ _]?(no\.?|number)|tag|日|日数|日目|経過日数)$")
MMWR = any_case(r"mmwr|epi[ _]?week")
WEEK_ENDING = any_case(
    r"(?<![a-z])end(ing|ed|e)?(?![a-z])|end(ing|ed)"
    r"|end[ _]?dat|date[ _]?end|(?-i:[a-z]End)|^w/e\b|終了|末日|最終日"
    r"|^((date|period|week)[ _]?)?(to|until|through|bis|au|al|hasta|até|至|まで)([ _]?date)?$"
    r"|(?<![a-z])(fin|fim|fine)(?![a-z])"
)
WEEK_STARTING = any_case(
    r"start|begin|commenc|week[ _]of$|^w/c\b|開始|初日"
    r"|^(from|von|du|desde|自)$|d[ée]but|in[ií][cz]io"
)
IDENTIFIER = any_case(
    r"(^|[ _.])(no|nr|id|code|index)\.?$|^id(?-i:[A-Z_])|番号|コード|キー$|フラグ"
)
NOT_A_COUNT = any_case(
    r"^(age([ _]?\(?(in )?years\)?)?|alter|âge|edad|年齢|年代|(epi|iso|mmwr)?[ _]?week)$"
)
CASE_NUMBER = any_case(r"^(case|patient|person)[ _.]?(id|no\.?)$|(症例|患者)(番号|id)")
OF_A_PERSON = any_case(r"(^|[ _])(age|sex|gender|alter|âge|edad|sexo|sexe)$|年齢$|年代|性別")
COUNT = any_case(
    r"case|count(?!r?y|ies)|confirm|positiv|infect|death|value|number|total|fälle|(an|fall)zahl"
    r"|\bcas(os|i)?\b|^n$|数|陽性|報告|感染"
)
ONLY_A_COUNT = any_case(r"^((new|daily)[ _]?)?(cases|count|deaths|value|fälle)$|[者件人告]数$")
CASES = any_case(r"case|confirm|positiv|infect|erkrank|f[äa]ll[ez]|陽性|報告|感染")
MEASURE = any_case(r"metric|indicator|measure|variable|^(units?|target)$|指標|項目|単位")
CUMULATIVE = any_case(r"cumul|(^|[ _])[ck]um([ _]|$|(?-i:[A-Z]))|kumul|累計|累積")
MAYBE_CUMULATIVE = any_case(r"total|gesamt|(?<!男女)合計|総数")
NEW = any_case(  # but neither New York nor pneumonia
    r"(?<![a-z])(new(?! (?-i:[A-Z]))|neu)|new (case|conf|pos|inf|death)"
    r"|incidence|increase|\binc\b|newadm|(current|this) week|今週|新規"
)
DAILY = any_case(r"daily|日別|単日")  # said of new cases, but of beds in use too
REPORTED = any_case(r"(^| )報告$|^報告数")  # as sentinel tables say "new this week"
ROLLING = any_case(
    r"rolling|moving|glissant|weekly|直近|週間"
    r"|(?<![\d-])(7|14|seven|sieben)[-_ ]?(day|tag|jour|d[ií]as|日間|[dtj](?![a-z]))"
)
PREVALENT = any_case(
    r"in[ _]bed|activ[eo]|actifs|current(?! (week|year|season|mmwr))|prevalen"
    r"|in[ _](care|isolation|quarantine)|isolamento|療養|現在|aktuell|attual"
)
AS_OF = any_case(  # 12月1日現在 dates a table, while 現在患者数 says what it counts
    r"(\d ?([日時分週月年]|時半|時点)|\d[/.:-]\d\d?|\d{4}|[月週年度]末日?|正午|本日)"
    r" ?([(（].{1,3}[)）])? ?現在(?!の?(患者|感染者|陽性者)|[数値])"
)
ADMISSIONS = any_case(
    r"admi(ssion|t)|new[ _]?(hosp|icu|adm)|hospitali[sz]ations|新規?(入院|重症)|入院(数|件数)"
    r"|aufnahme|hospitalisierung|ingres[so]"
)
BEDS = any_case(
    r"in[ _]?(hospital|icu|intensive)|inpatient|occup|beds|census|ventilat|belegt|patients[ _]in"
    r"|(icu|hosp[a-z]*)[ _]?(patients|current)"
    r"|入院(中|患者)|重症(者|患者|入院)|^重症$|病床|ricoverati"
)
# Publishers use these for those now in hospital, for those newly admitted, and for all so far.
HOSPITAL = any_case(
    r"hosp|ospedal|(?<![a-z])(icu|uci|r[ée]a)(?![a-z])|intensiv|critical|入院|住院"
    r"|(severe|serious|重症)(?!.*(syndrome|症候群))"
)
# In a file's name, where "hospital" alone may only say who sent it.
IN_CARE = any_case(r"severe|inpatient|in[ _]hospital|hospitali[sz]ed|(?<![a-z])icu|入院|重症|療養")
WASTEWATER = any_case(
    r"waste[ _]?water|sewage|abwasser|下水|copies|kopien|concentration|vir(al|us)[ _]?l(oad|ast)"
    r"|\bgc[/_ ]|濃度|コピー|ウイルス量"
)
DEATHS = any_case(r"death|died|dead|deceas|fatal|^mort|todes|décès|dece[sd]|fallec|óbit|死亡|死者")
REMOVALS = any_case(r"recover|discharg|genesen|guéri|guarit|recuperad|退院|回復|解除")
RATES = {  # by unit, the most telling first
    "per-sentinel": any_case(r"定当|定点[当あ]|(per|/)[ _]?sentinel"),
    "per-100k": any_case(r"100[ ,.']?000(?![ ,.']?\d)|100[ _]?k|inc100|[1十]0?万(人|対)|inzidenz"),
    "percent": any_case(r"%|per[ _]?cent|prozent|positivity|(?<![a-z])pct|割合|(陽性|使用|占有)率"),
    "rate": any_case(
        r"(?<![a-z])(rates?|ratio|taux|tasa|taxa|proportion|share)(?![a-z])|(?-i:[a-z]Rate)|率"
        r"|per[ _]?(1|million|thousand|capita)|[千万]人[当あ]"
    ),
}
MAYBE_A_RATE = any_case(r"incid[eê]n(cia|za|tie)")  # a count in English, but seldom elsewhere
IN_THOUSANDS = any_case(
    r"(\(|\bin |_)(thousands?|millions?|tausend|tsd|milliers|miles|migliaia)\b"
    r"|[('’]000s?\)?$|[(:] ?[千万]人"
)
AVERAGE = any_case(r"mean|average|smooth|estimat|schätz|平均|推[計定]")
# Japan's national surveillance tables (IDWR) and those that follow them.
DASH_IS_ZERO = any_case(r"定当|定点|発生動向調査|idwr|疾病・都道府県別")
DASH = any_case(r"^[-–—―‐ー−]$")
MISSING = any_case(
    r"^([-–—―‐ー−.・…*?x/]*|#?n/?a|n\.a\.|nan|null|none|nd|不明|欠測|未集計|未報告)$"
)
