"""Small files in legacy code pages, and the choice among their readings on the page."""

import io

import pandas as pd
import pyreadstat
import pytest

import epicore
from epicore.io.reader import ReadOptions, read_bytes

TOWNS = [
    ("cp1252", "commune", "Genève Besançon Orléans Nîmes Créteil"),
    ("cp1252", "municipio", "Málaga Logroño Córdoba Cáceres León"),
    ("cp1250", "obec", "Plzeň Třebíč Kroměříž Děčín Břeclav"),
    ("cp1250", "miasto", "Łódź Kraków Gdańsk Białystok Częstochowa"),
    ("iso8859_2", "miasto", "Łódź Śląsk Gdańsk Elbląg Oświęcim"),
    ("cp1251", "город", "Москва Казань Самара Пермь Воронеж"),
    ("koi8_r", "город", "Москва Казань Самара Пермь Воронеж"),
    ("cp866", "город", "Москва Казань Самара Пермь Воронеж"),
    ("cp1253", "πόλη", "Αθήνα Πάτρα Λάρισα Ηράκλειο Βόλος"),
    ("cp1254", "şehir", "İstanbul Eskişehir Diyarbakır Muğla Çankırı"),
    ("cp1255", "עיר", "ירושלים חיפה אשדוד נתניה רחובות"),
    ("cp1256", "المدينة", "القاهرة الرياض بغداد دمشق الخرطوم"),
    ("cp1257", "miestas", "Šiauliai Panevėžys Klaipėda Marijampolė Telšiai"),
    ("cp874", "จังหวัด", "เชียงใหม่ ขอนแก่น ภูเก็ต สงขลา นครราชสีมา"),
    ("cp850", "Stadt", "München Köln Düsseldorf Gießen Würzburg"),
    ("mac_roman", "commune", "Genève Besançon Orléans Nîmes Créteil"),
    ("gb18030", "城市", "北京 上海 广州 武汉 成都"),
    ("big5", "城市", "臺北 高雄 臺中 新竹 花蓮"),
    ("cp932", "都市", "東京 大阪 さいたま 札幌 横浜"),
    ("euc_jp", "都市", "東京 大阪 さいたま 札幌 横浜"),
    ("cp949", "도시", "서울 부산 대구 인천 광주"),
]


def line_list(name, towns):
    return f"id,{name},ill\n" + "".join(f"{at},{town},1\n" for at, town in enumerate(towns))


@pytest.mark.parametrize(("encoding", "name", "towns"), TOWNS, ids=[row[0] for row in TOWNS])
def test_five_towns_read_right_and_two_are_among_the_readings(encoding, name, towns):
    towns = towns.split()
    data = epicore.read(io.BytesIO(line_list(name, towns).encode(encoding)))
    assert data.to_frame()[name].tolist() == towns
    reading = read_bytes(line_list(name, towns[:2]).encode(encoding), "a", ReadOptions())
    assert any(all(town in words for town in towns[:2]) for words in reading.readings.values())


@pytest.mark.parametrize("text", ["Zürich Genève Málaga Tromsø", "µg/m³", "37°C", "£5", "não", "à"])
def test_western_text_stays_western(text):
    data = epicore.read(io.BytesIO(line_list("x", [text, "a"]).encode("cp1252")))
    assert data.to_frame().x[0] == text


@pytest.mark.parametrize(
    ("kind", "more"), [("dta", {"version": 12}), ("dta", {}), ("sav", {}), ("xport", {})]
)
def test_a_statistical_file_has_its_code_page_found_or_chosen(kind, more, tmp_path):
    frame = pd.DataFrame({"town": ["@@@@@@", "%%%%%%"]})
    getattr(pyreadstat, f"write_{kind}")(frame, str(tmp_path / "a"), **more)
    content = (tmp_path / "a").read_bytes()
    moscow, kazan = "Москва".encode("cp1251"), "Казань".encode("cp1251")
    content = content.replace(b"@@@@@@", moscow).replace(b"%%%%%%", kazan)
    assert epicore.read(io.BytesIO(content)).to_frame().town.tolist() == ["Москва", "Казань"]
    chosen = read_bytes(content, "a", ReadOptions(encoding="mac_roman"))
    assert chosen.dataset.to_frame().town[0] == moscow.decode("mac_roman")
    assert "Москва" in chosen.readings["cp1251"]
