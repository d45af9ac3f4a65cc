//! The words that headings, sheets' names and status columns are made of.
//!
//! Each list holds phrases with commas between them, in lower case and without accents.

use super::gazetteer::folded;

pub const DEMAND: &str =
    "demand,demands,bedarf,jahresbedarf,nachfrage,demanda,demande,domanda,vraag,popyt,спрос,需求,需要";
pub const QUANTITY: &str = "population,pop,weight,weights,wt,vol,volume,volumes,quantity,quantities,qty,units,orders,pallets,\
    cases,cartons,parcels,packages,boxes,pieces,pcs,shipments,deliveries,loads,truckloads,tons,tonnes,tonnage,kg,lbs,\
    cwt,teu,litres,liters,gallons,inhabitants,residents,households,people,persons,patients,students,pupils,calls,\
    incidents,visits,customers,clients,throughput,consumption,usage,forecast,requirement,requirements,totpop,einwohner,\
    menge,jahresmenge,absatz,gewicht,stuck,stuckzahl,paletten,volumen,poblacion,habitantes,cantidad,unidades,pedidos,\
    peso,toneladas,quantite,qte,habitants,poids,palettes,commandes,colis,popolazione,abitanti,quantita,populacao,quantidade,\
    inwoners,hoeveelheid,население,количество,объем,人口";
pub const TAKINGS: &str = "sales,revenue,turnover,umsatz,ventas,ventes,vendas";
pub const FIXED_COST: &str = "fixed cost,fixed costs,fixedcost,fixed charge,setup cost,set up cost,opening cost,\
    facility cost,fixkosten,fixe kosten,cout fixe,couts fixes,coste fijo,costo fijo,costes fijos,costos fijos,\
    costo fisso,custo fixo,vaste kosten";
pub const COST: &str = "cost,costs,rent,rental,lease,overhead,overheads,opex,kosten,miete,jahresmiete,pacht,loyer,cout,\
    alquiler,renta,coste,costo,custo,affitto,aluguel,huur,аренда";
/// Costs that grow with what is shipped.
pub const VARIABLE: &str = "variable,unit,handling,transport,transportation,shipping,freight,delivery,travel,holding,\
    order,shipment,inbound,outbound,penalty,living,centre id,cost center,cost centre";
pub const CAPACITY: &str = "capacity,capacities,supply,max throughput,max units,max volume,maximum throughput,\
    maximum units,maximum volume,max pallets,max output,max production,throughput limit,kapazitat,jahreskapazitat,\
    capacite,capacidad,capacita,capacidade,capaciteit";
/// Words that make a capacity something else than the most that a site ships.
pub const NO_THROUGHPUT: &str =
    "sq,sqft,sqm,square,ft,m 2,area,used,use,utilisation,utilization,min,minimum,spare,free,rate";
pub const HANDLING: &str = "handling,variable cost,variable costs,var cost,processing cost,production cost,throughput cost,\
    picking cost,variable kosten,umschlagkosten,handlingkosten,cout variable,manutention,coste variable,costo variable";
/// A handling cost in a table of facilities. Among customers it may be the cost of the goods.
pub const UNIT_COST: &str =
    "unit cost,cost per unit,cost per pallet,cost per case,cost per ton,cost per tonne,cost unit";
/// Words that make a longer heading something else: "Population density" is no demand.
pub const SPOILERS: &str = "density,rank,ranking,growth,share,change,variance,std,stdev,sd,deviation,second,percent,pct,\
    ratio,price,date,index,score,expiry,term";
/// Words that make an amount's heading a description: "Sales region" and "Lease years".
pub const DESCRIPTIONS: &str =
    "region,territory,rep,years,type,class,group,band,tier,category,channel,flag,length,end,start";
/// Whose address a heading is, where a row has several. Goods go to the first kind, and not to the second.
pub const RECEIVER: &str = "ship to,shipto,shipping,dest,destination,delivery,to,consignee,customer,client,store";
pub const OTHER_PARTY: &str =
    "bill,billing,billto,sold to,origin,from,source,shipper,supplier,hq,dc,warehouse,depot,plant";
pub const ID: &str = "id,ids,fid,oid,objectid,geoid,uid,uuid,gid,code,no,nr,num,number,key,ref,index,idx,fips,nummer,\
    kundennummer,kundennr,numero,codigo";
pub const CUSTOMER: &str = "customer,customers,cust,client,clients,account,consignee,ship to,demand,kunde,kunden,cliente,\
    clientes,klant,klanten,клиент";
/// Usually customers, but a retailer may be choosing among them.
pub const OUTLET: &str = "store,stores,shop,shops,outlet,outlets,retail,retailer,retailers,dealer,dealers,branch,market,\
    markets,filiale,filialen,tienda,tiendas,magasin,magasins,negozio,loja,winkel";
pub const FACILITY: &str = "facility,facilities,warehouse,warehouses,wh,dc,dcs,depot,depots,hub,hubs,distribution,\
    fulfillment,fulfilment,cross dock,crossdock,candidate,candidates,lager,entrepot,entrepots,almacen,almacenes,\
    deposito,magazzino,armazem,magazijn,склад";
pub const PLACE: &str = "site,location,label,title,node,point,pt,zone,tract,company,station,nom,nombre,nome,naam,nazwa,\
    bezeichnung,standort,название";
pub const PROPOSED: &str = "candidate,candidates,proposed,potential,possible,planned,optional,option,options,new,\
    greenfield,prospective,available,chosen,may open,can open,kandidat,kandidaten,geplant,neu,candidat,candidats,\
    candidato,candidatos,propuesto,potentiel,potencial,nuevo,nouveau,kandidaat";
pub const EXISTING: &str = "existing,exists,current,today,open,opened,active,operating,operational,in operation,in use,\
    incumbent,bestehend,bestehende,bestand,vorhanden,offen,existant,existants,actuel,ouvert,existente,existentes,actual,\
    abierto,esistente,bestaand";
pub const REQUIRED: &str = "required,mandatory,must open,must be open,must keep,must stay,keep,pinned open,forced open,\
    force open,forced,fixed,locked,committed,pflicht,obligatoire,obligatorio";
pub const CLOSED: &str = "closed,close,shut,excluded,exclude,forbidden,rejected,unavailable,not available,inactive,\
    geschlossen,ferme,cerrado,chiuso,fechado,gesloten";
/// Sites that are neither served nor ours to open.
pub const FOREIGN: &str = "competitor,competitors,competition,competing,rival,rivals,wettbewerber,konkurrent,concurrent,\
    competidor,concorrente";
/// They supply the DCs, unless they are the only sites that could open.
pub const PLANT: &str = "plant,plants,factory,factories,mill,mills,werk,werke,fabrik,fabriken,usine,usines,fabrica,fabricas,\
    planta,plantas,stabilimento,fabriek";
pub const SUPPLIER: &str =
    "supplier,suppliers,vendor,vendors,lieferant,lieferanten,fournisseur,fournisseurs,proveedor,proveedores";
pub const STATUS: &str = "role,type,status,kind,category,class,function,typ,art,rolle,statut,tipo,estatus,rol,soort";
pub const YES: &str = "yes,y,true,t,1,x,ja,j,oui,si,sim,wahr,vrai";
pub const NO: &str = "no,n,false,f,0,nein,non,nao,nee,falsch,faux";
/// Headings that only a list of transactions has.
pub const ORDER: &str = "order,invoice,shipment,delivery,transaction,sku,product,item,line,date,month,week,po,so,auftrag,\
    bestellung,rechnung,datum,artikel,commande,facture,pedido,factura,fecha,ordine";
pub const BASE_CASE: &str =
    "base,baseline,basis,expected,likely,medium,mid,middle,central,normal,nominal,mittel,moyen,medio";
pub const OTHER_CASE: &str = "low,high,worst,best,pessimistic,optimistic,downside,upside,boom,bust,recession,scenario,\
    niedrig,hoch,szenario,bas,basse,haut,haute,bajo,baja,alto,alta,escenario";
pub const SCENARIO: &str = "scenario,scenarios,szenario,szenarien,escenario,escenarios,scenari,cenarios";
pub const PROBABILITY: &str =
    "probability,probabilities,prob,likelihood,chance,wahrscheinlichkeit,probabilite,probabilidad";
pub const ORIGIN: &str =
    "from,origin,origins,orig,source,src,start,input,in,o,i,von,quelle,de,origen,origine,desde,da,van,откуда";
pub const DESTINATION: &str =
    "to,destination,destinations,dest,dst,target,end,near,sink,d,j,nach,ziel,vers,destino,destinazione,hasta,naar,куда";
pub const MEASURE: &str = "distance,distances,dist,length,mileage,miles,mi,km,kms,kilometres,kilometers,metres,meters,\
    minutes,mins,min,hours,hrs,seconds,secs,time,times,traveltime,drivetime,travel,duration,cost,costs,impedance,road,\
    entfernung,entfernungen,distanz,strecke,fahrzeit,dauer,zeit,minuten,kosten,duree,temps,distancia,distancias,tiempo,\
    duracion,distanza,afstand,расстояние";
pub const TOTAL: &str = "total,totals,grand total,subtotal,sum,summe,gesamt,gesamtergebnis,totale,totaal,suma,somme,\
    average,mean,row total,column total,итого";
/// Numbers that are plainly no demand and no cost.
pub const INCIDENTAL: &str =
    "year,date,phone,fax,tel,elevation,altitude,alt,ele,rank,accuracy,shape,opened,founded,lead time";

/// `FixedCost`, `fixed_cost` and `pop2020` as words with spaces between them.
pub fn words(heading: &str) -> String {
    let letters: Vec<char> = heading.chars().take(200).collect();
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let last = if index == 0 { ' ' } else { letters[index - 1] };
        // The capitals of "DCName" end before its last, but those of "DCs" do not.
        let starts_word =
            letters.get(index + 1..index + 3).is_some_and(|next| next.iter().all(|one| one.is_lowercase()));
        let is_break = (letter.is_uppercase() && (last.is_lowercase() || (last.is_uppercase() && starts_word)))
            || (last.is_alphabetic() && letter.is_numeric())
            || (last == '.' && letter.is_alphabetic() && index > 2);
        spaced.extend(is_break.then_some(' ').into_iter().chain([letter]));
    }
    folded(&spaced).replace("admin 1", "admin1")
}

/// Whether the words are one of the phrases.
pub fn is(words: &str, phrases: &str) -> bool {
    !words.is_empty() && phrases.contains(words) && phrases.split(',').any(|phrase| phrase == words)
}

/// Where among the words one of the phrases first starts.
pub fn position(words: &str, phrases: &str) -> Option<usize> {
    let mut at = 0;
    for word in words.split(' ') {
        let is_here = |phrase: &str| {
            let rest = words[at..].strip_prefix(phrase).filter(|_| !phrase.is_empty());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        // Most words are in no phrase, and a search of the whole list says so fastest.
        if !word.is_empty() && phrases.contains(word) && phrases.split(',').any(is_here) {
            return Some(at);
        }
        at += word.len() + 1;
    }
    None
}

/// Whether one of the phrases is among the words.
pub fn has(words: &str, phrases: &str) -> bool {
    position(words, phrases).is_some()
}

pub fn has_any(words: &str, lists: &[&str]) -> bool {
    lists.iter().any(|phrases| has(words, phrases))
}

/// How many of the period that a heading names make a year.
pub fn periods_a_year(words: &str) -> Option<f64> {
    let periods = [
        ("year,yearly,annual,annum,yr,jahr,jahresmiete,jahresbedarf,an,annuel,annuelle,ano,anual", 1.0),
        ("quarter,quarterly", 4.0),
        ("month,monthly,mo,monat,mois,mensuel,mes,mensual", 12.0),
        ("week,weekly,wk,woche,semaine,semana", 52.0),
        ("day,daily,tag,jour,dia", 365.0),
    ];
    periods.into_iter().find(|(phrases, _)| has(words, phrases)).map(|(_, count)| count)
}

/// What a name or id is compared by: `Alder.Mart` is `alder mart`, and `007`, `7.0` and R's `X7` are `7`.
pub fn key(label: &str) -> String {
    let number = label.strip_prefix('X').unwrap_or(label);
    let number = number
        .split_once('.')
        .filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'))
        .map_or(number, |parts| parts.0);
    if !number.is_empty() && number.bytes().all(|digit| digit.is_ascii_digit()) {
        return number[..number.len() - 1].trim_start_matches('0').to_owned() + &number[number.len() - 1..];
    }
    let mut key = String::new();
    for word in folded(&label.replace('.', " ")).split(' ') {
        let parts_digits = key.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        key.extend(parts_digits.then_some(' ').into_iter().chain(word.chars()));
    }
    if key.is_empty() { label.to_owned() } else { key }
}
