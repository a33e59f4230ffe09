using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>The columns of prices, market values and book totals: a whole table's where it has a row for each firm, or one firm's where it has columns for each.</summary>
internal sealed class QuoteColumns
{
    private readonly Table _table;
    private readonly NumberColumn _adjusted, _price, _factor, _return, _value, _shares, _volume, _tradedAt, _assets, _liabilities;
    private readonly bool _isSigned;

    /// <param name="table">At its first row of data.</param>
    /// <param name="columnOf">The column of a role, or -1.</param>
    /// <param name="splitsOnly">The column of a price that is adjusted as the volume is, or -1.</param>
    public QuoteColumns(Table table, Func<string, int> columnOf, int splitsOnly)
    {
        _table = table;
        int adjusted = table.Take(columnOf(Role.AdjustedPrice), Role.Price), price = columnOf(Role.Price);
        bool hasPrice = adjusted >= 0 || price >= 0;
        _value = table.Money(columnOf(Role.MarketCap), holds: Role.MarketCap);
        _shares = table.Shares(price >= 0 && !_value.Exists ? columnOf(Role.Shares) : -1, $"{Role.Shares}, times the price for {Role.MarketCap}");
        _volume = table.Shares(price >= 0 || splitsOnly >= 0 ? columnOf(Role.Volume) : -1, Role.Volume);
        _tradedAt = new NumberColumn(_volume.Exists && splitsOnly != adjusted ? table.Take(splitsOnly, "price that was paid") : splitsOnly);
        _factor = new NumberColumn(table.Take(price >= 0 && adjusted < 0 ? columnOf(Role.PriceFactor) : -1, $"{Role.PriceFactor}, which divides the price"));
        int returns = price >= 0 && adjusted < 0 && !_factor.Exists ? table.Take(columnOf(Role.Return), $"{Role.Return}, which adjusts the price") : -1;
        _return = table.Rate(returns, percent: table.Header.UnitOf(returns) == "percent");
        _adjusted = new NumberColumn(adjusted);
        _price = new NumberColumn(adjusted < 0 ? table.Take(price, Role.Price) : _shares.Exists || _volume.Exists ? table.Take(price, "unadjusted price") : -1);
        _isSigned = price >= 0 && table.Header.UnitOf(price) == Role.SignedPrice;
        if (_volume.Exists)
        {
            table.UnitsUsed.Add("volume in shares");
        }

        if (_shares.Exists)
        {
            table.UnitsUsed.Add("market values from prices and shares");
        }

        // Assets beside prices are often there for another purpose, and are read only with their liabilities.
        bool hasBooks = columnOf(Role.TotalLiabilities) >= 0 || !(hasPrice || _value.Exists);
        _assets = table.Money(hasBooks ? columnOf(Role.TotalAssets) : -1, holds: Role.TotalAssets);
        _liabilities = table.Money(hasBooks ? columnOf(Role.TotalLiabilities) : -1, holds: Role.TotalLiabilities);
    }

    public bool HasVolume => _volume.Exists;

    public bool HasReturns => _return.Exists;

    public static string[] BookFields => [Field.TotalAssets, Field.TotalLiabilities];

    public static bool AreIn(Header header) => header.Holds(Role.Quotes) || header.Holds(Role.TotalLiabilities);

    public static string[] EquityFields(bool withVolume, bool withReturns = false) =>
        withReturns ? [Field.Price, Field.MarketCap, Field.TradedValue, Field.FirstReturn]
        : withVolume ? [Field.Price, Field.MarketCap, Field.TradedValue]
        : [Field.Price, Field.MarketCap];

    /// <summary>Fills in the row's <see cref="EquityFields"/>. Returns come from the adjusted price, and amounts from the price that was paid.</summary>
    /// <returns>Whether the row has a price or a market value.</returns>
    public bool ReadDay(Span<double> day)
    {
        double paid = _isSigned ? Math.Abs(_table.Number(_price)) : _table.NonNegative(_price);
        day[0] = _adjusted.Exists ? _table.NonNegative(_adjusted)
            : !_factor.Exists ? paid
            : _table.NonNegative(_factor) is > 0 and var factor ? paid / factor
            : double.NaN;
        day[1] = _shares.Exists ? paid * _table.NonNegative(_shares) : _table.NonNegative(_value);
        if (day.Length > 2)
        {
            // CRSP writes -99 for a volume that it does not know.
            double volume = _isSigned ? _table.Number(_volume) : _table.NonNegative(_volume);
            day[2] = volume < 0 ? double.NaN : volume * (_tradedAt.Exists ? _table.NonNegative(_tradedAt) : paid);
        }

        if (day.Length > 3)
        {
            // CRSP writes a letter, or a number such as -66, for a return that it does not know.
            day[3] = _table.IsNumber(_return.Index) && _table.Number(_return) is > -1 and var change ? change : double.NaN;
        }

        return day[0] >= 0 || day[1] >= 0;
    }

    /// <summary>Fills in the row's <see cref="BookFields"/>.</summary>
    /// <returns>Whether the row has total assets, or liabilities in a table without them.</returns>
    public bool ReadBooks(Span<double> books)
    {
        (books[0], books[1]) = (_table.NonNegative(_assets), _table.NonNegative(_liabilities));
        return books[0] >= 0 || (!_assets.Exists && books[1] >= 0);
    }
}
