//! Elements by symbol or atomic number.

const SYMBOLS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni \
    Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr \
    Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th \
    Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og";

/// Z, from itself or from a symbol in any letter case.
pub fn parse(text: &str) -> Result<u32, String> {
    let text = text.trim();
    let matches =
        |(z, symbol): &(u32, &str)| symbol.eq_ignore_ascii_case(text) || text.parse() == Ok(*z);
    let found = (1..).zip(SYMBOLS.split(' ')).find(matches);
    found
        .map(|(z, _)| z)
        .ok_or("no such element; give a symbol from H to Og, or Z from 1 to 118".to_owned())
}
