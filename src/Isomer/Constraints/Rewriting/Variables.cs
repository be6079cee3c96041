using System.Diagnostics;
using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// What presolve knows of the variables: their domains, and which of them are only a view of another. A fixed variable
/// is a view of variable 0, and one with two values is as a rule a view of a Boolean.
/// </summary>
internal sealed class Variables
{
    // Scaled and shifted views are made only within these bounds, so that no chain of them can overflow.
    private const long LargestViewedValue = 1L << 31;
    private const long LargestScale = 1L << 30;

    private readonly List<Entry> entries;
    private readonly int mostIntervalsUpdatedAtOnce;
    private readonly Stack<int> path = [];

    // Values that variables have lost, but that their domains do not show yet.
    private readonly OrderedDictionary<int, List<Interval>> deferredRemovals = [];

    public Variables(IntSet[] domains, Tuning? tuning = null)
    {
        mostIntervalsUpdatedAtOnce = (tuning ?? Tuning.Default).MostIntervalsUpdatedAtOnce;
        entries = new(domains.Length + (domains.Length / 8));
        foreach (var domain in domains) Append(domain);
    }

    public int Count => entries.Count;

    public bool IsInfeasible { get; set; }

    /// <summary>Counts the changes; <see cref="ChangedAt"/> gives its value at a variable's last.</summary>
    public int Clock { get; private set; }

    /// <summary>How many infinite bounds have become finite.</summary>
    public int BoundsFound { get; private set; }

    /// <summary>The steps taken along chains of views.</summary>
    public long ViewsFollowed { get; private set; }

    private ref Entry this[int variable] => ref CollectionsMarshal.AsSpan(entries)[variable];

    public int ChangedAt(int variable) => this[variable].ChangedAt;

    public IntSet Domain(int variable) => this[variable].Domain;

    public bool IsView(int variable) => this[variable].Image.Variable != variable;

    public Bound Min(Affine x) => x.MinOver(Domain(x.Variable));

    public Bound Max(Affine x) => x.MaxOver(Domain(x.Variable));

    public Bound Magnitude(Affine x) => Bound.Max(-Min(x), Max(x));

    public long Size(Affine x) => Domain(x.Variable).Count;

    public bool IsBoolean(Affine x) => Min(x) == 0 && Max(x) == 1;

    public bool Contains(Affine x, long value) => x.CanEqual(value, Domain(x.Variable));

    public IEnumerable<long> Values(Affine x) => Domain(x.Variable).Values.Select(x.ValueAt);

    /// <summary>
    /// Keeps a variable from becoming a scaled view, because its coefficient somewhere is too large to scale.
    /// </summary>
    public void ForbidScaling(int variable) => this[variable].WidestScale = LargestScale;

    /// <summary>
    /// Keeps a variable from becoming a view of a Boolean, which would hide the values that it shares with others.
    /// </summary>
    public void KeepValues(int variable) => this[variable].KeepsValues = true;

    public Affine New(IntSet domain)
    {
        Append(domain);
        Normalise(Count - 1);
        return Resolve(Affine.Of(Count - 1));
    }

    /// <summary>The operand in terms of a variable that is no view.</summary>
    public Affine Resolve(Affine x)
    {
        ref var image = ref this[x.Variable].Image;
        if (image.Variable == x.Variable) return x;
        if (IsView(image.Variable)) CompressPath(x.Variable);
        return x.Substitute(image);
    }

    /// <summary>The operands resolved; the same array if none changes.</summary>
    public Affine[] Resolve(Affine[] operands)
    {
        foreach (var operand in operands)
            if (IsView(operand.Variable)) return Array.ConvertAll(operands, Resolve);
        return operands;
    }

    /// <summary>
    /// The simplest form of a condition, with a Boolean that stands for a comparison replaced by that comparison.
    /// </summary>
    public Condition Resolve(Condition condition)
    {
        condition = ResolveViews(condition);
        if (this[condition.Variable].Definition is not { Variable: > 0 } definition) return condition;
        definition = ResolveViews(definition);
        if (Domain(definition.Variable).IsBoolean) return condition;
        return condition.Comparison == Comparison.AtLeast ? definition : !definition;
    }

    /// <summary>
    /// The simplest form of a condition on its own variable: a constant, a bound at a value, or an inner value.
    /// </summary>
    public Condition ResolveViews(Condition condition)
    {
        if (IsView(condition.Variable))
            condition = Resolve(Affine.Of(condition.Variable)).Compare(condition.Comparison, condition.Value);
        var (variable, comparison, value) = condition;
        if (comparison is Comparison.AtMost or Comparison.NotEqual) return !ResolveViews(!condition);
        var domain = Domain(variable);
        if (variable == 0) return Condition.Of(condition.HoldsAt(0));
        if (comparison == Comparison.AtLeast)
        {
            if (value <= domain.Min || value > domain.Max) return Condition.Of(value <= domain.Min);
            return condition with { Value = domain.FirstFrom(value) };
        }
        if (!domain.Contains(value)) return Condition.False;
        return domain.IsBoolean ? new(variable, value == 1 ? Comparison.AtLeast : Comparison.AtMost, value) : condition;
    }

    /// <summary>The comparison that a Boolean stands for, or one on variable 0 if there is none.</summary>
    public Condition DefinitionOf(int boolean) => this[boolean].Definition;

    public void Define(int boolean, Condition definition)
    {
        if (definition.Variable != 0 && this[boolean].Definition.Variable == 0) Touch(boolean);
        this[boolean].Definition = definition;
    }

    /// <summary>Makes a condition hold, at the latest after <see cref="ApplyDeferred"/>.</summary>
    public void Require(Condition condition)
    {
        condition = ResolveViews(condition);
        if (condition != Condition.True) RestrictEventually(condition.Variable, condition.Values);
    }

    /// <summary>
    /// Restricts a variable, at the latest in <see cref="ApplyDeferred"/>. A domain with many holes takes its changes
    /// together, since each would copy it.
    /// </summary>
    public void RestrictEventually(int variable, IntSet values)
    {
        if (variable == 0 || Domain(variable).Intervals.Length <= mostIntervalsUpdatedAtOnce)
        {
            Restrict(Affine.Of(variable), values);
            return;
        }
        if (!deferredRemovals.ContainsKey(variable)) deferredRemovals.Add(variable, []);
        deferredRemovals[variable].AddRange(values.Complement().Intervals);
    }

    public void ApplyDeferred()
    {
        foreach (var (variable, removed) in deferredRemovals)
            Restrict(Affine.Of(variable), IntSet.Of(removed).Complement());
        deferredRemovals.Clear();
    }

    public void Restrict(Affine x, IntSet values)
    {
        x = Resolve(x);
        if (x.IsConstant)
        {
            IsInfeasible |= !values.Contains(x.Offset);
            return;
        }
        if (!values.IsRange) values = values.Intersect(Min(x), Max(x));
        SetDomain(x.Variable, Domain(x.Variable).Intersect(values.Preimage(x.Scale, x.Offset)));
    }

    /// <summary>Applies derived bounds. One beyond the solver's range is no use to it and is passed over.</summary>
    public void Restrict(Affine x, Bound min, Bound max)
    {
        x = Resolve(x);
        if (min <= Min(x) && max >= Max(x)) return;
        Restrict(x, IntSet.Range(min.Fits ? min : Bound.MinusInfinity, max.Fits ? max : Bound.PlusInfinity));
    }

    /// <summary>Makes x a view of y, both being no views yet; false if that might overflow.</summary>
    public bool TryEquate(int x, Affine y)
    {
        Debug.Assert(!IsView(x) && !IsView(y.Variable) && x != y.Variable);
        long scale = Math.Abs((long)y.Scale) * this[x].WidestScale;
        bool isAlias = Math.Abs(y.Scale) == 1 && y.Offset == 0;
        bool isSmallView = scale <= LargestScale && Math.Abs(y.Offset) <= LargestScale * LargestViewedValue;
        if (!isAlias && !(isSmallView && IsSmall(x) && IsSmall(y.Variable))) return false;
        this[y.Variable].WidestScale = Math.Max(this[y.Variable].WidestScale, scale);
        this[y.Variable].KeepsValues |= isAlias && this[x].KeepsValues;
        this[x].Image = y;
        Touch(x);
        Restrict(y, Domain(x));
        return true;
    }

    /// <summary>Turns a variable with one or two values into a view.</summary>
    public void Normalise(int variable)
    {
        var domain = Domain(variable);
        if (domain.IsEmpty)
        {
            IsInfeasible = true;
        }
        else if (domain.IsSingleton)
        {
            this[variable].Image = Affine.Constant(domain.Min.Value);
            Touch(variable);
        }
        else if (CanBecomeBoolean(variable))
        {
            Append(IntSet.Boolean);
            TryEquate(variable, new Affine(Count - 1, (int)domain.Span, domain.Min.Value));
        }
    }

    /// <summary>Makes each view on the way from one to its variable a direct view of that.</summary>
    private void CompressPath(int view)
    {
        for (; IsView(this[view].Image.Variable); view = this[view].Image.Variable) path.Push(view);
        ViewsFollowed += path.Count;
        while (path.TryPop(out view))
        {
            ref var image = ref this[view].Image;
            image = image.Substitute(this[image.Variable].Image);
        }
    }

    private bool CanBecomeBoolean(int variable)
    {
        var domain = Domain(variable);
        if (domain is not { Intervals.Length: <= 2, IsBoolean: false, Count: 2 }) return false;
        if (this[variable].KeepsValues || !IsSmall(variable)) return false;
        return domain.Span <= LargestScale / this[variable].WidestScale;
    }

    private bool IsSmall(int variable) => Domain(variable).Magnitude <= LargestViewedValue;

    private void Append(IntSet domain) =>
        entries.Add(new Entry { Domain = domain, Image = Affine.Of(Count), WidestScale = 1 });

    private void Touch(int variable)
    {
        Clock++;
        this[variable].ChangedAt = Clock;
    }

    private void SetDomain(int variable, IntSet domain)
    {
        var old = Domain(variable);
        if (domain == old) return;
        if (domain.IsEmpty)
        {
            // The old domain stays, so that rules still at work need not expect an empty one.
            IsInfeasible = true;
            return;
        }
        if (domain.Min.Fits != old.Min.Fits || domain.Max.Fits != old.Max.Fits) BoundsFound++;
        this[variable].Domain = domain;
        Touch(variable);
        Normalise(variable);
    }

    private struct Entry
    {
        public IntSet Domain;
        public Affine Image;
        public Condition Definition;

        /// <summary>The largest scale of any view of this variable.</summary>
        public long WidestScale;
        public int ChangedAt;
        public bool KeepsValues;
    }
}
