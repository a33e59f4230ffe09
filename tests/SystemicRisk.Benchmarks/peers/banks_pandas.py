"""The benchmark of stress and runs in plain pandas, from files to rows. Usage: FOLDER OUT_CSV"""
import glob
import sys
import zipfile

import numpy as np
import pandas as pd

folder, out = sys.argv[1:]
archives = [zipfile.ZipFile(path) for path in sorted(glob.glob(f"{folder}/fdic/*.zip"))]
banks = pd.concat([pd.read_csv(archive.open(name)) for archive in archives for name in archive.namelist()], ignore_index=True)
banks["end"] = pd.to_datetime(banks.REPDTE.astype(str))
closed = pd.to_datetime(pd.read_csv(f"{folder}/failed_banks.csv").set_index("cert").closing_date)
banks = banks[(banks.ASSET > 0) & banks.RBCT1J.notna() & banks.LNLSGR.notna() & ~banks.BKCLASS.isin(["NC", "NS", "OI"]) & ~(banks.CERT.map(closed) <= banks.end)]
has_buckets = banks.SCNM3LES.notna()
banks = banks.fillna(0)


def rows(measure, sample, loss):
    sample = sample[["end", "CERT", "ASSET", "RBCT1J"]].assign(loss=loss, ratio=(sample.RBCT1J - loss) / sample.ASSET)
    sample = sample.assign(below=sample.ratio < 0.04, gap=(0.04 - sample.ratio).clip(lower=0) * sample.ASSET)
    sums = sample.groupby("end")[["ASSET", "RBCT1J", "loss", "below", "gap"]].sum()
    system = pd.DataFrame({"capital_gap": sums.gap / sums.ASSET, "banks_below_minimum": sums.below, "loss_share": sums.loss / sums.RBCT1J})
    kept = sample[sample.below | (sample.ASSET >= np.minimum(50e6, 0.005 * sample.end.map(sums.ASSET)))]
    firms = pd.DataFrame({"end": kept.end, "entity": "bank:" + kept.CERT.astype(str), "metric": "capital_ratio", "value": kept.ratio})
    return pd.concat([system.reset_index().melt("end", var_name="metric").assign(entity="system"), firms]).assign(measure=measure)


rates = {"LNRECONS": 0.16, "LNREMULT": 0.1, "LNRENRES": 0.08, "LNRERES": 0.08, "LNCI": 0.065, "LNCRCD": 0.19}
consumer = (banks.LNCON - banks.LNCRCD).clip(lower=0)
other = (banks.LNLSGR - banks[list(rates)].sum(axis=1) - consumer).clip(lower=0)
recession = sum(banks[field] * rate for field, rate in rates.items()) + 0.1 * consumer + 0.07 * other + (banks.NCLNLS + banks.ORE) / 2 - banks.LNATRES

curve = pd.read_csv(f"{folder}/treasury-yields.csv", index_col=0, parse_dates=True).dropna() / 100
tenors = [0.25, 1, 2, 5, 7, 10, 20]
terms, amortizing = ["3LES", "3T12", "1T3", "3T5", "5T15", "OV15"], [0.125, 0.625, 2, 3, 5, 7]
securities = [*zip(["SCNM" + term for term in terms], [0.125, 0.625, 2, 4, 10, 20]), *zip(["SCPT" + term for term in terms], amortizing), ("SCO3YLES", 1.5), ("SCOOV3Y", 5)]
loans = [(prefix + term, life) for prefix in ("LNRS", "LNOT") for term, life in zip(terms, amortizing)]


def bond_loss(end, life):
    months = next((months for most, months in [(0.125, 3), (0.625, 8), (1.5, 18), (2, 24), (3, 36)] if life <= most), 48)
    window = curve[(curve.index > end - pd.offsets.MonthEnd(months)) & (curve.index <= end)]
    now, coupon = np.interp(life, tenors, window.iloc[-1]), np.interp(life, tenors, window.mean())
    return (now - coupon) * (1 - (1 + now) ** -life) / now


def run(end, sample):
    on_securities, on_loans = (sum(sample[field] * bond_loss(end, life) for field, life in buckets).clip(lower=0) for buckets in (securities, loans))
    need = sample.DEPUNA.where(sample.DEPUNA > 0, sample.DEP * (1 - sample.ESTINS / 100)).clip(lower=0) - sample.CHBAL - sample.FREPO
    worth, loans_worth = (sample.SC - on_securities).clip(lower=0), sample.LNLSGR - on_loans
    return (need / worth).clip(0, 1).where(worth > 0, 0) * on_securities + ((need - worth) / loans_worth).clip(0, 1).where(loans_worth > 0, 0) * on_loans


bucketed = banks[has_buckets]
results = pd.concat([rows("stress", banks, recession), rows("runs", bucketed, pd.concat([run(end, sample) for end, sample in bucketed.groupby("end")]))])
results.assign(variant="benchmark", period=results.end.dt.to_period("Q"))[["measure", "variant", "period", "entity", "metric", "value"]].to_csv(out, index=False)
