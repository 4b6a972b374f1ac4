using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>
/// Lays out a figure's title, frame, axes and legend so that none overlap. On paper the width and the font sizes are
/// fixed, so whatever needs more room makes the page taller.
/// </summary>
internal sealed class PageLayout : IPage
{
    private const double TickLength = 5, Gap = 6, LegendGap = 14;

    private static readonly Pen Grid = new(OxyColor.Parse("#E4E4E4"), 1), Border = new(OxyColors.Black, 1.2);

    private readonly Figure _figure;
    private readonly Lettering _lettering;
    private readonly LegendBox _legend;
    private readonly ScreenPoint _legendCorner;
    private readonly OxyRect _frame;
    private readonly string[] _title, _xTitle, _yTitle;
    private readonly double _bodyWidth;

    public PageLayout(Figure figure, string? title, Lettering lettering)
    {
        _figure = figure;
        _lettering = lettering;
        (_legend, var isBeside) = ChooseLegend();
        var besideWidth = isBeside && _legend.Width > 0 ? Math.Ceiling(_legend.Width + LegendGap) : 0;
        var slideWidth = figure.IsToScale ? 800 : figure.Y.Names is null ? Sheet.Width : 960;
        Width = Sheet.IsPaper || figure.IsPanel ? Sheet.Width : besideWidth + slideWidth;
        _bodyWidth = Width - besideWidth;

        _title = lettering.Wrap(title, Sheet.TitleFont, Width - (2 * Sheet.Margin));
        _xTitle = lettering.Wrap(figure.X.Title, Sheet.Font, _bodyWidth - (2 * Sheet.Margin));
        var titleHeight = _title.Length > 0 ? Lettering.Height(_title.Length, Sheet.TitleFont) + 4 : 0;
        var top = Sheet.Margin + titleHeight + (Sheet.Font / 2);
        (_yTitle, var height) = WrapYTitle(figure.FrameHeight ?? FrameHeight());
        _frame = PlaceFrame(top, height);

        var bottom = _frame.Bottom + XBand(_xTitle.Length);
        var centred = Centre(_frame.Center.X, _legend.Width, Width) - (_legend.Width / 2);
        _legendCorner = isBeside ? new(_bodyWidth, top) : new(centred, bottom + Gap);
        var legendBottom = _legend.Height > 0 ? _legendCorner.Y + _legend.Height : 0;
        Height = Math.Ceiling(Math.Max(bottom, legendBottom) + Sheet.Margin);
    }

    public Sheet Sheet => _figure.Sheet;

    public double Width { get; }

    public double Height { get; }

    private int TickLines => 1 + (_figure.X.Under?.Values.First().Length ?? 0);

    private double YTickFont => _figure.Y.Names is not null && Sheet.IsPaper ? Sheet.SmallFont : Sheet.Font;

    public void Draw(IRenderContext canvas)
    {
        var titleMiddle = Sheet.Margin + (Lettering.Height(_title.Length, Sheet.TitleFont) / 2);
        var across = Centre(_figure.IsPanel ? _frame.Center.X : Width / 2, _lettering.Widest(_title, Sheet.TitleFont), Width);
        Lettering.Draw(canvas, _title, new(across, titleMiddle), Sheet.TitleFont);
        DrawXAxis(canvas);
        DrawYAxis(canvas);
        var frame = new Frame(canvas, _lettering, _frame, _figure.X, _figure.Y);
        _figure.Layers.ForEach(layer => layer(frame));
        canvas.DrawRectangle(_frame, OxyColors.Undefined, Border.Colour, Border.Thickness, EdgeRenderingMode.Automatic);
        _legend.Draw(canvas, _legendCorner);
    }

    private (LegendBox Legend, bool IsBeside) ChooseLegend()
    {
        var tall = LegendBox.Tall(_figure, _lettering, maxWidth: 600);
        var isCompact = tall.Width < 0.3 * Sheet.Width && tall.Height < Sheet.Height - 20;
        var isBeside = !Sheet.IsPaper || (Sheet.Size == FigureSize.Page && isCompact);
        return (isBeside ? tall : LegendBox.Wide(_figure, _lettering, Sheet.Width - (2 * Sheet.Margin)), isBeside);
    }

    private double XBand(int titleLines) => TickLength + Gap + Lettering.Height(TickLines + titleLines, Sheet.Font);

    private double FrameHeight()
    {
        // Further lines under the ticks make the page taller, and not the frame lower.
        var around = (2 * Sheet.Margin) + (Sheet.Font / 2) + XBand(titleLines: 2 - TickLines);
        if (_figure.Y.Names is { } names)
        {
            var row = Lettering.Height(names.Max(name => WrapName(name).Length), YTickFont) + (Sheet.IsPaper ? 9 : 18);
            return Math.Max(Sheet.IsPaper ? 90 : 400 - around, row * (_figure.Y.High - _figure.Y.Low));
        }

        return (_figure.IsToScale ? 760 : Sheet.Height) - around;
    }

    // A long title makes the frame taller, since more lines would leave it no width.
    private (string[] Lines, double FrameHeight) WrapYTitle(double height)
    {
        var length = _figure.IsToScale ? Math.Min(height, Sheet.Height / 2) : height;
        while (_lettering.Wrap(_figure.Y.Title, Sheet.Font, length).Length > 3)
        {
            length *= 1.2;
        }

        return (_lettering.Wrap(_figure.Y.Title, Sheet.Font, length), Math.Max(height, length));
    }

    private OxyRect PlaceFrame(double top, double height)
    {
        var left = Sheet.Margin + Lettering.Height(_yTitle.Length, Sheet.Font) + YLabelsBand(height);
        var width = _bodyWidth - left - Sheet.Margin - 2;
        var last = XTicks(width)[^1];
        var roomAfterLast = width * (1 - _figure.X.ShareOf(last.Value));
        width -= Math.Max(0, (_lettering.Width(last.Label, Sheet.Font) / 2) - roomAfterLast);
        if (!_figure.IsToScale)
        {
            return new(left, top, width, height);
        }

        var (across, up) = (_figure.X.High - _figure.X.Low, _figure.Y.High - _figure.Y.Low);
        var scale = Math.Min(width / across, height / up);
        return new(left + ((width - (scale * across)) / 2), top, scale * across, scale * up);
    }

    private double YLabelsBand(double height)
    {
        var lines = YLabels(height).SelectMany(label => label.Lines);
        return _lettering.Widest(lines, YTickFont) + TickLength + (2 * Gap);
    }

    private Tick[] XTicks(double width) =>
        Ticks.Along(_figure.X, width, label => Math.Max(40, _lettering.Width(label, Sheet.Font) + 18));

    private IEnumerable<(double Value, string[] Lines)> YLabels(double height) => _figure.Y.Names is { } names
        ? names.Select((name, row) => (names.Length - 1.0 - row, WrapName(name)))
        : Ticks.Along(_figure.Y, height, _ => Sheet.IsPaper ? 34 : 48).Select(t => (t.Value, new[] { t.Label }));

    private string[] WrapName(string name) => _lettering.Wrap(name, YTickFont, 0.45 * Width);

    private void DrawXAxis(IRenderContext canvas)
    {
        var line = Lettering.Height(1, Sheet.Font);
        foreach (var tick in XTicks(_frame.Width))
        {
            var x = _frame.Left + (_frame.Width * _figure.X.ShareOf(tick.Value));
            Grid.DrawLine(canvas, _figure.IsToScale ? [] : [new(x, _frame.Top), new(x, _frame.Bottom)]);
            Border.DrawLine(canvas, [new(x, _frame.Bottom), new(x, _frame.Bottom + TickLength)]);
            DrawCentred([tick.Label, .. tick.Under], x, _frame.Bottom + TickLength + 2 + (line * (1 + tick.Under.Length) / 2));
        }

        DrawCentred(_xTitle, _frame.Center.X, _frame.Bottom + XBand(0) + (line * _xTitle.Length / 2));

        void DrawCentred(string[] lines, double x, double y)
        {
            var middle = new ScreenPoint(Centre(x, _lettering.Widest(lines, Sheet.Font), _bodyWidth), y);
            Lettering.Draw(canvas, lines, middle, Sheet.Font);
        }
    }

    private void DrawYAxis(IRenderContext canvas)
    {
        var hasGrid = !_figure.IsToScale && _figure.Y.Names is null;
        foreach (var (value, lines) in YLabels(_frame.Height))
        {
            var y = _frame.Bottom - (_frame.Height * _figure.Y.ShareOf(value));
            Grid.DrawLine(canvas, hasGrid ? [new(_frame.Left, y), new(_frame.Right, y)] : []);
            Border.DrawLine(canvas, [new(_frame.Left - TickLength, y), new(_frame.Left, y)]);
            Lettering.Draw(canvas, lines, new(_frame.Left - TickLength - Gap, y), YTickFont, HorizontalAlignment.Right);
        }

        var thickness = Lettering.Height(_yTitle.Length, Sheet.Font);
        var across = Centre(_frame.Left - YLabelsBand(_frame.Height) - (thickness / 2), thickness, Width);
        var along = Centre(_frame.Center.Y, _lettering.Widest(_yTitle, Sheet.Font), Height);
        Lettering.Draw(canvas, _yTitle, new(across, along), Sheet.Font, upwards: true);
    }

    /// <summary>The centre nearest to the wanted one that keeps this length within the margins.</summary>
    private double Centre(double wanted, double length, double room) =>
        Math.Max(Sheet.Margin + (length / 2), Math.Min(wanted, room - Sheet.Margin - (length / 2)));
}
