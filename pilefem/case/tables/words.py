"""The words that engineers use in tables, in Japanese and English, for a case's keys and values."""

LAYER_HEADINGS = {
    "thickness": ("層厚", "厚さ", "layer thickness"),
    "top": ("top depth", "上端深度", "上面深度", "上端深さ", "上端"),
    "bottom": ("bottom depth", "depth", "下端深度", "下面深度", "下端深さ", "下端", "深度"),
    "name": ("layer", "layer name", "層名", "地層名", "土層名", "地層", "名称"),
    "soil": ("soil type", "土質", "土質区分", "土質分類", "層種", "土の種類"),
    "soil_name": ("土質名", "土質名称", "現場土質名"),
    "N": ("N value", "SPT N", "N値", "平均N値", "設計N値"),
    "unit_weight": ("gamma", "γ", "γt", "単位体積重量", "単位重量", "湿潤単位体積重量", "湿潤重量"),
    "submerged_unit_weight": ("gamma'", "γ'", "水中単位体積重量", "水中単位重量", "有効単位体積重量", "水中重量"),
    "phi": ("friction angle", "φ", "内部摩擦角", "せん断抵抗角"),
    "c": ("cohesion", "粘着力"),
    "E0": ("変形係数",),
    "f": ("shaft friction", "最大周面摩擦力度", "周面摩擦力度"),
    "DE": ("低減係数",),
    "FC": ("fines", "fines content", "細粒分含有率", "細粒分", "細粒分含有量", "細粒分率"),
    "Pc": ("clay content", "粘土分含有率"),
    "Ip": ("PI", "plasticity index", "塑性指数"),
    "D50": ("mean grain size", "平均粒径", "50%粒径"),
    "D10": ("effective grain size", "有効径", "有効粒径", "10%粒径"),
    "Vs": ("せん断波速度", "せん断弾性波速度", "S波速度"),
    "lateral.model": ("model",),
    "lateral.kh": ("kh", "水平方向地盤反力係数", "水平地盤反力係数", "地盤反力係数"),
    "lateral.pu": ("pu", "水平地盤反力度の上限値", "地盤反力度の上限値"),
    "pu_top": ("lateral.pu[0]", "pu上端"),
    "pu_bottom": ("lateral.pu[1]", "pu下端"),
}
PILE_HEADINGS = {
    "type": ("pile type", "杭種", "杭タイプ", "杭符号"),
    "x": ("x座標",),
    "y": ("y座標",),
    "batter": ("傾斜角", "斜角"),
    "batter_direction": ("傾斜方向",),
    "row": ("列",),
    "spacing": ("杭間隔", "杭中心間隔"),
}
LOAD_HEADINGS = {
    "name": ("load", "case", "load case", "名称", "荷重名", "荷重ケース", "ケース", "ケース名"),
    "V": ("鉛直力", "鉛直荷重"),
    "H": ("水平力", "水平荷重"),
    "M": ("モーメント", "曲げモーメント", "転倒モーメント"),
    "T": ("ねじりモーメント",),
    "direction": ("方向", "載荷方向"),
    "ground_displacement.depth": ("depth",),
    "ground_displacement.value": ("value",),
}
VALUES = {"最前列": "leading", "前列": "leading", "後列": "trailing", "線形": "linear", "バイリニア": "bilinear"}
